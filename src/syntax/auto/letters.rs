//! Whether `xy` is one name or two.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::notes::spaced;
use crate::syntax::resolve::Reading;
use crate::syntax::tree::Binder;
use crate::syntax::words::{letter_and_digits, letters_of};
use crate::syntax::{Diagnostic, Prose, Setting, Span, Syntax};
use crate::term::Name;

/// Groups of binders that books use, and that [`is_group_of_letters`] would not find by rule.
const CUSTOMARY: [&str; 10] = ["tf", "cn", "ht", "ba", "fa", "fab", "abf", "pab", "pxy", "htcn"];
/// Words that it would take for such groups.
const NOT_GROUPS: [&str; 10] = ["no", "op", "nop", "st", "hi", "def", "fn", "msg", "my", "sym"];
/// Books run these together: `λfx.`, `λmnsz.`, `λwyx.`.
const FAVOURITE_LETTERS: &str = "fgmnswxyz";
/// A free word of no more letters than this could well be variables, however it is spelt.
const SHORT_WORD: usize = 3;

/// What a reading as words came across, in order.
#[derive(Clone, Copy)]
pub(in crate::syntax) enum Sighting {
    Binder(Name, Span, Binder),
    EndOfScope,
    Variable(Name, Span),
}

/// Words or letters, with a note if the other reading makes sense too. Taking letters gets its
/// note later, when it is known which words were split.
pub(in crate::syntax) fn words_or_letters(
    sightings: &[Sighting],
    Reading { source, options, gaps, .. }: Reading<'_>,
    is_defined: impl Fn(Name) -> bool,
) -> (Syntax, Option<Diagnostic>) {
    let mut survey = Survey::default();
    for sighting in sightings {
        match *sighting {
            Sighting::Binder(word, span, binder) => {
                let splits = binder != Binder::Whole && !is_defined(word);
                survey.bind(word, span, splits, binder != Binder::Word { is_spaced: false });
            }
            Sighting::EndOfScope => survey.unbind(),
            Sighting::Variable(word, span) => {
                survey.mention(word, span, &is_defined, !gaps.is_empty())
            }
        }
        if survey.rules_out_letters {
            return (Syntax::Words, None);
        }
    }
    let has_only_groups = survey.binds_group && !survey.binds_word;
    if survey.calls_for_letters || has_only_groups || options.leans_to_letters {
        return (Syntax::Letters, None);
    }
    let note = survey
        .could_be_letters
        .or(survey.unused_word.filter(|_| !survey.mentions_word))
        .map(|(word, span)| {
            Diagnostic::note(format!("read `{word}` as one name"))
                .with_help(
                    Prose::from(format!("to read it as `{}`, use ", spaced(&letters_of(word))))
                        + Setting::Syntax(Syntax::Letters),
                )
                .at(source, span)
        });
    (Syntax::Words, note)
}

/// Follows the scopes of both readings at once.
#[derive(Default)]
struct Survey {
    binders: Vec<Surveyed>,
    /// For each name in scope, the places in `binders` that bind it.
    as_words: FxHashMap<Name, Vec<usize>>,
    as_letters: FxHashMap<Name, Vec<usize>>,
    calls_for_letters: bool,
    rules_out_letters: bool,
    /// Whether some longer binder looks like a group of letters, and whether some does not.
    binds_group: bool,
    binds_word: bool,
    could_be_letters: Option<(Name, Span)>,
    /// A longer binder, which is in doubt even among blanks if no longer name is ever mentioned.
    unused_word: Option<(Name, Span)>,
    mentions_word: bool,
}

struct Surveyed {
    word: Name,
    letters: Vec<Name>,
    is_spaced: bool,
}

impl Survey {
    fn bind(&mut self, word: Name, span: Span, splits: bool, is_spaced: bool) {
        let letters = if splits { letters_of(word) } else { vec![word] };
        // Nobody writes `λacc.` to bind `c` twice, but `λxx.` is a lesson in shadowing.
        let could_bind_each = are_distinct(&letters)
            || word
                .as_str()
                .chars()
                .all(|it| FAVOURITE_LETTERS.contains(it) || "abpq".contains(it));
        if splits && letters.len() > 1 {
            let is_group = is_group_of_letters(word, &letters);
            (self.binds_group, self.binds_word) =
                (self.binds_group || is_group, self.binds_word || !is_group);
        }
        if letters.len() > 1
            && (!is_spaced && could_bind_each || is_group_of_letters(word, &letters))
        {
            self.could_be_letters.get_or_insert((word, span));
        }
        if letters.len() > 1 && could_bind_each {
            self.unused_word.get_or_insert((word, span));
        }
        self.as_words.entry(word).or_default().push(self.binders.len());
        for letter in &letters {
            self.as_letters.entry(*letter).or_default().push(self.binders.len());
        }
        self.binders.push(Surveyed { word, letters, is_spaced });
    }

    fn unbind(&mut self) {
        let Some(binder) = self.binders.pop() else { return };
        self.as_words.entry(binder.word).or_default().pop();
        for letter in binder.letters {
            self.as_letters.entry(letter).or_default().pop();
        }
    }

    fn mention(&mut self, word: Name, span: Span, is_defined: impl Fn(Name) -> bool, spaced: bool) {
        let innermost = |scope: &FxHashMap<Name, Vec<usize>>, name: Name| {
            scope.get(&name).and_then(|places| places.last()).map(|place| &self.binders[*place])
        };
        self.mentions_word |= word.as_str().chars().nth(1).is_some_and(char::is_alphabetic);
        if let Some(binder) = innermost(&self.as_words, word) {
            self.rules_out_letters |= binder.letters.len() > 1 && binder.is_spaced;
            return;
        }
        if is_defined(word) {
            return;
        }
        let letters = letters_of(word);
        let binder_of = |letter: &Name| innermost(&self.as_letters, *letter);
        // `S0` is `S 0`, but among words `K1` is more likely a name.
        let is_applied_to_digits =
            |letter| letter_and_digits(letter).is_some_and(|(head, _)| is_defined(head));
        let is_known = |letter: &Name| {
            binder_of(letter).is_some()
                || is_defined(*letter)
                || !spaced && is_applied_to_digits(*letter)
        };
        let all_known = letters.iter().all(is_known);
        let one_tightly_bound =
            letters.iter().filter_map(binder_of).any(|binder| !binder.is_spaced);
        self.calls_for_letters |= all_known || one_tightly_bound;
        let is_wordlike =
            letters.len() > SHORT_WORD && word.as_str().contains(['e', 'i', 'o', 'u']);
        let is_doubtful = !spaced && (is_defined(letters[0]) || !is_wordlike)
            || is_group_of_letters(word, &letters);
        if letters.len() > 1 && is_doubtful {
            self.could_be_letters.get_or_insert((word, span));
        }
    }
}

/// Whether the letters are a run of the alphabet such as `xyz`, a customary group such as `fx`, or
/// one letter told apart by marks, as in `x₁x₂`.
fn is_group_of_letters(word: Name, letters: &[Name]) -> bool {
    let word = word.as_str();
    let initials: Vec<char> =
        letters.iter().filter_map(|letter| letter.as_str().chars().next()).collect();
    let steps_by = |step| initials.windows(2).all(|pair| pair[0] as u32 + step == pair[1] as u32);
    let is_plural = word.ends_with('s') && letters.len() == 2;
    let are_favourites = initials.iter().all(|initial| FAVOURITE_LETTERS.contains(*initial));
    let fits_a_rule =
        (steps_by(1) || steps_by(0) || are_favourites) && !is_plural && !NOT_GROUPS.contains(&word);
    letters.len() > 1 && are_distinct(letters) && (fits_a_rule || CUSTOMARY.contains(&word))
}

fn are_distinct(letters: &[Name]) -> bool {
    letters.iter().collect::<FxHashSet<_>>().len() == letters.len()
}
