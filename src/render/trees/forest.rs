//! Writes a tree for LaTeX's package `forest`, which nests nodes in brackets: `[{+} [{1}] [{2}]]`.

use std::fmt::Write;

use super::figure::{Figure, legible};
use super::tidy::{Placed, Spacing, Tidy};
use crate::error::Result;

/// Indentation stops growing here, to keep the size linear.
const DEEPEST: usize = 40;

/// Defines `\ornumber`, which shows a character if LaTeX can, and else its code point. pdfLaTeX
/// would stop at a character that it has no font for.
const FALLBACK: &str = r"\providecommand\ornumber[2]{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}";

/// The signs of mathematics that labels are likely to hold, each with its command.
const SIGNS: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa \
    λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau φ phi χ chi ψ psi ω omega Γ Gamma Δ Delta \
    Θ Theta Λ Lambda Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ≤ leq ≥ geq ≠ neq ≡ equiv ∞ infty ∧ land \
    ∨ lor ¬ lnot ∀ forall ∃ exists ∈ in ∪ cup ∩ cap ∅ emptyset ⊢ vdash ⊥ bot ⊤ top → to \
    ← gets ⇒ Rightarrow ⇓ Downarrow ↦ mapsto ⟨ langle ⟩ rangle × times ÷ div ∘ circ √ surd";

pub fn forest(figure: &Figure) -> Result<String> {
    let tidy = Tidy::of(figure, Spacing::UNPLACED)?;
    let mut out = String::from(r"\begin{forest}");
    for (index, node) in tidy.nodes.iter().enumerate() {
        let indent = "  ".repeat(1 + node.depth.min(DEEPEST));
        out.extend(["\n", &indent, "[{"]);
        match node.is_drawn() {
            // An invisible node is as wide as a two-digit key, so that its sibling leans clearly to
            // its own side.
            false => out.push_str("00}, phantom"),
            true => out.extend([&escaped(&node.caption), "}"]),
        }
        for option in options(node).filter(|_| node.is_drawn()) {
            out.extend(["\n", &indent, "  , ", &option]);
        }
        // Close this node and its ancestors, up to the parent of the next node.
        let next = tidy.nodes.get(index + 1).map_or(0, |next| next.depth);
        out.push_str(&"]".repeat(node.depth + 1 - next));
    }
    out.push_str("\n\\end{forest}");
    for row in &figure.rows {
        let cell =
            |cell: &String| format!(r"\fbox{{\strut {}}}\allowbreak", escaped(&legible(cell)));
        let cells = String::from_iter(row.cells.iter().map(cell));
        out += &format!("\n\n{} {cells}", escaped(&legible(&row.name)));
    }
    Ok(if out.contains(r"\ornumber{") { format!("{FALLBACK}\n{out}") } else { out })
}

/// The options that a node's style adds.
fn options(node: &Placed) -> impl Iterator<Item = String> {
    let small = |text: &String| format!(r"{{\scriptsize {}}}", escaped(text));
    let colour = node.style.colour.map(|(name, _)| match name {
        "black" => "draw, circle, fill=black, text=white".into(),
        "red" => "draw, fill=red!30".into(),
        _ => format!("draw, circle, fill={name}!30"),
    });
    let cells = (!node.style.cells.is_empty()).then(|| "draw".to_owned());
    let note = node.note.as_ref().map(|note| {
        format!(r"content={{{}\,\raisebox{{.7ex}}{}}}", escaped(&node.caption), small(note))
    });
    let edge = node.edge.as_ref().map(|edge| {
        format!("edge label={{node[midway, fill=white, inner sep=1pt]{}}}", small(edge))
    });
    [colour, cells, note, edge].into_iter().flatten()
}

/// Gives the LaTeX that prints a text as it is.
fn escaped(caption: &str) -> String {
    let (mut out, mut previous) = (String::new(), ' ');
    for character in caption.chars() {
        let _infallible = match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => write!(out, r"\{character}"),
            // The text fonts have other signs in these places, or curl them.
            '\\' | '^' | '~' | '"' | '`' => write!(out, r"\texttt{{\char{}}}", character as u32),
            '<' | '>' | '|' => write!(out, "${character}$"),
            '−' => write!(out, "$-$"),
            ' ' if previous == ' ' => write!(out, r"\ "),
            // Two of these in a row would become a ligature.
            '-' | '\'' | ',' if previous == character => write!(out, r"\/{character}"),
            _ if character.is_ascii() => write!(out, "{character}"),
            _ => match command(character) {
                Some(command) => write!(out, r"$\{command}$"),
                None => write!(out, r"\ornumber{{{character}}}{{{:04X}}}", character as u32),
            },
        };
        previous = character;
    }
    out
}

/// The name of the command for one of the [`SIGNS`].
fn command(sign: char) -> Option<&'static str> {
    SIGNS.split_once(sign)?.1.split_whitespace().next()
}
