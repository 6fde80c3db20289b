"""The role of each command: what its keyword is declared as, unless running it shows otherwise.

Isabelle does not hold a command to its declaration. `time_function` of HOL-Data_Structures is declared as a goal and
opens no proof, so a theory that uses it would seem to lack one.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from hol.errors import Rejected
from hol.keywords import MAIN_KEYWORDS, Keywords, Role
from hol.outline import Block
from hol.source import Source
from isabelle_driver.handle import Handle

_ROLES = {
    **dict.fromkeys(["thy_goal", "thy_goal_defn", "thy_goal_stmt"], Role.STATEMENT),
    **dict.fromkeys(["prf_goal", "prf_asm_goal", "prf_script_goal", "prf_script_asm_goal"], Role.CLAIM),
    **dict.fromkeys(["qed", "qed_script", "qed_block"], Role.QED),
    **dict.fromkeys(["diag", "document_heading", "document_body", "document_raw"], Role.REMARK),
    "qed_global": Role.ABANDON,
}
_OF_PROOFS = (Role.STEP, Role.CLAIM, Role.QED, Role.ABANDON)


def declared_roles(kinds: Mapping[str, str]) -> Keywords:
    return {
        name: _ROLES.get(kind, Role.THEORY if kind.startswith("thy_") else Role.STEP) for name, kind in kinds.items()
    }


def observed_role(source: Source, blocks: Sequence[Block], number: int, before: Handle) -> Role:
    """That of the command which begins a block. It is run only where its declared role would make a mistake."""
    head = blocks[number].head
    if head.keyword in MAIN_KEYWORDS or not (_lacks_proof(blocks[number]) or _has_stray_proof(blocks, number)):
        return head.role
    try:
        after = before.run(head.text(source))
    except Rejected:
        return head.role
    return Role.THEORY if after.keys is None else Role.STATEMENT


def _lacks_proof(block: Block) -> bool:
    return block.head.role is Role.STATEMENT and block.commands[1].is_missing


def _has_stray_proof(blocks: Sequence[Block], number: int) -> bool:
    if blocks[number].head.role is not Role.THEORY:
        return False
    following = next((block.head for block in blocks[number + 1 :] if block.head.role is not Role.REMARK), None)
    return following is not None and following.flaw is not None and following.role in _OF_PROOFS
