"""The Unicode glyphs that editors show for Isabelle's `\\<symbols>`. A batch Isabelle accepts only the symbols."""

from __future__ import annotations

import string
import unicodedata

_OPERATORS = """
∀ forall ∃ exists ∄ nexists ¬ not ∧ and ∨ or ⋀ And ⋁ Or λ lambda ≡ equiv ≠ noteq ≤ le ≥ ge ⇒ Rightarrow ⇐ Leftarrow
⟹ Longrightarrow ⟸ Longleftarrow ⟶ longrightarrow ⟵ longleftarrow ⟷ longleftrightarrow ⟺ Longleftrightarrow
→ rightarrow ← leftarrow ↔ leftrightarrow ⇔ Leftrightarrow ↦ mapsto ⟼ longmapsto ⇀ rightharpoonup ↝ leadsto
⇌ rightleftharpoons ↪ hookrightarrow ↑ up ↓ down ⇑ Up ⇓ Down ⟦ lbrakk ⟧ rbrakk ‹ open › close ⟨ langle ⟩ rangle
⦇ lparr ⦈ rparr ⦃ lbrace ⦄ rbrace ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil « guillemotleft » guillemotright ¦ bar
∈ in ∉ notin ⊆ subseteq ⊂ subset ⊇ supseteq ⊃ supset ∪ union ∩ inter ⋃ Union ⋂ Inter ⊎ uplus ∅ emptyset ∖ setminus
⊑ sqsubseteq ⊏ sqsubset ⊒ sqsupseteq ⊐ sqsupset ⊔ squnion ⊓ sqinter ⨆ Squnion ⨅ Sqinter × times ÷ div ∘ circ ⋅ cdot
∙ bullet ⋆ star ∗ ^emph ± plusminus ⊕ oplus ⊗ otimes ⊙ odot ⊖ ominus ⊘ oslash ⨁ Oplus ⨂ Otimes ∑ Sum ∏ Prod ∫ integral
⊤ top ⊥ bottom ⊢ turnstile ⊨ Turnstile ⊩ tturnstile ⊣ stileturn ≺ prec ≻ succ ≼ preceq ≽ succeq ∼ sim ≃ simeq
≈ approx ≅ cong ≐ doteq ≜ triangleq ≪ lless ≫ ggreater ∥ parallel ∞ infinity ∂ partial ∇ nabla √ surd ¯ inverse
□ box ◇ diamond ⋄ diamondop ○ circle ⊲ lhd ⊳ rhd ⊴ unlhd ⊵ unrhd ◃ triangleleft ▹ triangleright △ triangle ⋈ Join
… dots ⋯ cdots ― comment ∷ Colon † dagger ♯ sharp ♭ flat ♮ natural ° degree ´ acute ı index ⌑ hole ⏎ newline
ℕ nat ℤ int ℚ rat ℝ real ℂ complex 𝔹 bool ℵ aleph ⇩ ^sub ⇧ ^sup ❙ ^bold ⇘ ^bsub ⇙ ^esub ⇗ ^bsup ⇖ ^esup ▪ ^item
▸ ^enum ➧ ^descr ✐ ^marker ⌦ ^cancel
"""
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa mu nu xi pi rho sigma tau upsilon phi chi psi omega"
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def _letter(style: str, letter: str) -> str:
    """A few mathematical letters were in Unicode before the others, under other names."""
    case = "CAPITAL" if letter.isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"MATHEMATICAL {style} {case} {letter}")
    except KeyError:
        return unicodedata.lookup(f"{style.replace('FRAKTUR', 'BLACK-LETTER')} {case} {letter}")


def _names() -> dict[str, str]:
    words = _OPERATORS.split()
    names = dict(zip(words[::2], words[1::2], strict=True))
    names |= {unicodedata.lookup(f"GREEK SMALL LETTER {name}"): name for name in _GREEK.split()}
    names |= {unicodedata.lookup(f"GREEK CAPITAL LETTER {n.replace('mb', 'm')}"): n for n in _CAPITALS.split()}
    names |= {_letter("SCRIPT", letter): letter for letter in string.ascii_uppercase}
    names |= {_letter("SANS-SERIF", letter): letter for letter in string.ascii_lowercase}
    return names | {_letter("FRAKTUR", letter): letter * 2 for letter in string.ascii_letters}


SYMBOL_OF = {glyph: f"\\<{name}>" for glyph, name in _names().items()}
GLYPH_OF = {symbol: glyph for glyph, symbol in SYMBOL_OF.items()}
