//! The files of `examples/`, built into the program.

pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        [$(Example { name: $name, text: include_str!(concat!("../../../examples/", $name, ".lam")) }),*]
    };
}

/// The examples, in the order in which a course would meet them.
pub(crate) const EXAMPLES: [Example; 17] = examples![
    "first-steps",
    "capture",
    "shadowing",
    "substitution",
    "skk",
    "strategies",
    "sharing",
    "weak-head",
    "loops",
    "booleans",
    "arithmetic",
    "lists",
    "y-and-z",
    "factorial",
    "fibonacci",
    "shifting",
    "eta",
];

impl Example {
    /// What the example teaches, which is its first comment line.
    pub(crate) fn lesson(&self) -> &'static str {
        let mut comments = self.text.lines().filter_map(|line| line.strip_prefix("-- "));
        comments.next().unwrap_or_default()
    }
}
