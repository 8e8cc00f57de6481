//! What each command of LaTeX means for a term.

/// The commands for α to ω, and for their capitals. Unicode leaves a gap for a capital final sigma.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu
    \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M
    N \Xi O \Pi P ? \Sigma T \Upsilon \Phi X \Psi \Omega";

/// Combining marks, each with the name of its command.
pub(crate) const ACCENTS: [(char, &str); 9] = [
    ('\u{300}', "`"),
    ('\u{301}', "'"),
    ('\u{302}', "^"),
    ('\u{303}', "~"),
    ('\u{304}', "="),
    ('\u{308}', "\""),
    ('\u{30A}', "r"),
    ('\u{30C}', "v"),
    ('\u{327}', "c"),
];

/// Each Greek letter with how LaTeX writes it.
pub(crate) fn greek() -> impl Iterator<Item = (char, &'static str)> {
    ('α'..).zip(SMALL_GREEK.split_whitespace()).chain(('Α'..).zip(CAPITAL_GREEK.split_whitespace()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LatexCommand {
    Symbol(char),
    /// An arrow, whose label may follow it as a subscript or a superscript.
    Arrow(&'static str),
    /// An arrow whose label is its argument.
    LabelledArrow(&'static str),
    /// A command such as `\overset{label}{arrow}`.
    Overset,
    Space,
    /// A wide space, which indents a row or sets a remark apart.
    WideSpace,
    /// A font, whose argument is a name.
    Font,
    /// Text, whose argument is a name or a remark.
    Text,
    /// `\left` and the like, which only size what follows.
    Delimiter,
    /// A command that is passed over. Its argument is read as usual.
    Decoration,
    /// A command that is passed over together with its argument.
    Dropped,
    Begin,
    End,
}

pub(super) fn command(name: &str) -> Option<LatexCommand> {
    use LatexCommand::*;
    Some(match name {
        "land" | "wedge" => Symbol('∧'),
        "lor" | "vee" => Symbol('∨'),
        "lnot" | "neg" => Symbol('¬'),
        "top" => Symbol('⊤'),
        "bot" => Symbol('⊥'),
        "oplus" => Symbol('⊕'),
        "times" => Symbol('×'),
        "ast" | "star" => Symbol('*'),
        "cdot" | "ldotp" | "centerdot" => Symbol('.'),
        "prime" => Symbol('\''),
        "ss" => Symbol('ß'),
        "langle" => Symbol('‹'),
        "rangle" => Symbol('›'),
        "lbrack" => Symbol('['),
        "rbrack" => Symbol(']'),
        "coloneqq" | "coloneq" | "triangleq" | "defeq" => Symbol('≔'),
        "to" | "rightarrow" | "longrightarrow" | "leadsto" | "rightsquigarrow" => Arrow("→"),
        "Rightarrow" | "Longrightarrow" | "implies" => Arrow("=>"),
        "twoheadrightarrow" => Arrow("↠"),
        "gets" | "leftarrow" | "longleftarrow" => Arrow("←"),
        "mapsto" | "longmapsto" => Arrow("↦"),
        "equiv" => Arrow("≡"),
        "uparrow" => Arrow("↑"),
        "xrightarrow" => LabelledArrow("→"),
        "xleftarrow" => LabelledArrow("←"),
        "overset" | "stackrel" => Overset,
        "thinspace" | "enspace" | "space" => Space,
        "quad" | "qquad" | "hspace" => WideSpace,
        "mathsf" | "mathrm" | "mathbf" | "mathit" | "mathtt" | "mathcal" | "mathbb"
        | "boldsymbol" | "bm" | "operatorname" => Font,
        "text" | "textsf" | "textrm" | "textbf" | "textit" | "texttt" | "textsc" | "mbox" => Text,
        "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr"
        | "biggl" | "biggr" | "Biggl" | "Biggr" => Delimiter,
        "underline" | "overline" | "boxed" | "displaystyle" | "nonumber" | "notag" | "itshape"
        | "ttfamily" | "mathrel" | "mathbin" | "mathord" | "ensuremath" => Decoration,
        "label" | "tag" | "color" | "textcolor" | "phantom" => Dropped,
        "begin" => Begin,
        "end" => End,
        "epsilon" => Symbol('ε'),
        "phi" => Symbol('φ'),
        _ if name.len() < 2 => return None,
        _ => Symbol(greek().find(|(_, command)| command.strip_prefix('\\') == Some(name))?.0),
    })
}

/// The combining mark of an accent such as `\'`.
pub(super) fn accent(name: &str) -> Option<char> {
    ACCENTS.iter().find(|(_, command)| *command == name).map(|(mark, _)| *mark)
}

pub(super) fn subscript(character: char) -> Option<char> {
    const PLAIN: &str = "0123456789aehijklmnoprstuvx";
    const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
    LOWERED.chars().nth(PLAIN.find(character)?)
}

pub(crate) fn is_math_environment(name: &str) -> bool {
    const OTHERS: &str =
        "equation gather gathered eqnarray split multline flalign array displaymath math";
    name.starts_with("align") || OTHERS.split(' ').any(|it| it == name.trim_end_matches('*'))
}

pub(crate) fn is_arrow_command(name: &str) -> bool {
    matches!(
        command(name),
        Some(
            LatexCommand::Arrow("→" | "=>" | "↠" | "←" | "≡")
                | LatexCommand::LabelledArrow(_)
                | LatexCommand::Overset
        )
    )
}

/// The command or the one character that the text starts with.
pub(crate) fn command_at(text: &str) -> &str {
    let Some(name) = text.strip_prefix('\\') else { return &text[..text.ceil_char_boundary(1)] };
    let letters = name.len() - name.trim_start_matches(|it: char| it.is_ascii_alphabetic()).len();
    &text[..1 + letters.max(name.ceil_char_boundary(1))]
}
