"""Puts proofs into a theory's text. Nothing but the holes changes, and new lemmas go before their goals."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hol.source import Edit, Source
from prover.results import Result, Span, Status

_STATEMENT = re.compile(r".*\b(lemma|theorem|corollary|proposition|termination|have|show|hence|thus|subgoal)\b|\S")
_SCOPES = re.compile(r"^\s*(context|locale|class|instantiation|experiment)\b|\(in\s", re.MULTILINE)


def splice(source: Source, results: Sequence[Result]) -> Source:
    """Where two holes overlap, as they can with --line, the outer one wins."""
    edits: list[Edit] = []
    written: set[object] = set()
    has_scopes = bool(_SCOPES.search(source.text))
    position = 0
    for result in sorted((r for r in results if r.status is Status.PROVED), key=lambda result: result.span.start):
        span = result.span
        if span.start < position:
            continue
        position = span.end
        fresh = [lemma for lemma in result.lemmas if lemma.partition("\n")[0] not in written]
        if has_scopes:  # an earlier copy may be out of sight, and a second copy may clash with it
            fresh = [lemma for lemma in result.lemmas if _is_needed(source, lemma, span.statement, edits)]
        written.update(lemma.partition("\n")[0] for lemma in fresh)
        if fresh:
            edits.append(_lemma_edit(source, span.statement, fresh))
        edits.append(_proof_edit(source, result))
    return source.edited(edits)


def _is_needed(source: Source, lemma: str, offset: int, edits: Sequence[Edit]) -> bool:
    copies = [edit.start for edit in edits if lemma.partition("\n")[0] in edit.text]
    return not copies or bool(re.search(r"^\s*end\b", source.text[copies[-1] : offset], re.MULTILINE))


def _line_before(source: Source, offset: int) -> str:
    return source.text[source.text.rfind("\n", 0, offset) + 1 : offset]


def _indentation(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _indented(source: Source, text: str, indentation: str) -> str:
    """Later lines of `text` get `indentation`, and their own in tabs if the file uses tabs."""
    uses_tabs = source.text.count("\n\t") > source.text.count("\n ")
    return re.sub(
        r"\n((?:  )*)(?=.)",
        lambda found: "\n" + indentation + (found[1].replace("  ", "\t") if uses_tabs else found[1]),
        text,
    )


def _lemma_edit(source: Source, offset: int, lemmas: Sequence[str]) -> Edit:
    """Before the comment that stands directly over the statement, if there is one."""
    comment = re.search(
        r"^[ \t]*(\(\*(?:(?!\(\*|\*\)).)*\*\))[ \t]*\n[ \t]*\Z",
        source.text[max(offset - 2000, 0) : offset],
        re.M | re.S,
    )
    offset -= len(comment.string) - comment.start(1) if comment else 0
    indentation = _indentation(_line_before(source, offset))
    return Edit(offset, offset, _indented(source, "\n\n".join(lemmas), indentation) + "\n\n" + indentation)


def _proof_edit(source: Source, result: Result) -> Edit:
    span, proof = result.span, result.proof or ""
    before = _line_before(source, span.start)
    indentation, start = _indentation(before), span.start
    is_inserted = span.start == span.end
    precedes_oops = is_inserted and source.text.startswith("oops", start)
    if is_inserted and not precedes_oops:
        return _missing_proof_edit(source, span, proof)
    if before.strip() and "\n" in proof:
        start -= len(before) - len(before.rstrip())
        proof = "\n  " + proof.replace("\n", "\n  ")
    elif not source.text[start - 1].isspace():
        proof = " " + proof
    text = _indented(source, proof, indentation)
    return Edit(start, span.end, text + f"\n{indentation}" * precedes_oops)


def _missing_proof_edit(source: Source, span: Span, proof: str) -> Edit:
    """On a line of its own: under a statement's first line and indented, or in line with the lines after that."""
    last_line = _line_before(source, span.start)
    is_under_statement = bool(_STATEMENT.match(last_line))
    text = ("\n" + proof).replace("\n", "\n  " if is_under_statement else "\n")
    return Edit(span.start, span.end, _indented(source, text, _indentation(last_line)))
