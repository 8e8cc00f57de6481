//! Finds the `in` of each `let`, the `then` of each `if` and the `)` of each `(`.
//!
//! A line can end a statement only where none of them is still to come. A `let` with no `in` starts
//! a definition, and an `if` with no `then` is a name.

use super::grammar::Rule;
use super::scan::Token;

pub(super) fn pair_up(tokens: &mut [Token]) {
    let (mut parens, mut lets, mut ifs) = (Vec::new(), Vec::new(), Vec::new());
    for at in 0..tokens.len() {
        match tokens[at].rule {
            Rule::open => parens.push(at),
            Rule::LET => lets.push(at),
            Rule::IF => {
                tokens[at].rule = Rule::word;
                ifs.push(at);
            }
            Rule::close => {
                if let Some(open) = parens.pop() {
                    tokens[open].has_partner = true;
                    forget_after(&mut lets, open);
                    forget_after(&mut ifs, open);
                }
            }
            Rule::IN => {
                if let Some(start) = lets.pop_if(|start| Some(&*start) > parens.last()) {
                    tokens[start].has_partner = true;
                    forget_after(&mut ifs, start);
                }
            }
            Rule::THEN => {
                if let Some(start) = ifs.pop_if(|start| Some(&*start) > parens.last()) {
                    tokens[start].rule = Rule::IF;
                    forget_after(&mut lets, start);
                }
            }
            Rule::arrow | Rule::elsa_arrow | Rule::block => {
                [&mut parens, &mut lets, &mut ifs].into_iter().for_each(Vec::clear);
            }
            _ => {}
        }
    }
}

fn forget_after(waiting: &mut Vec<usize>, at: usize) {
    waiting.truncate(waiting.partition_point(|start| *start < at));
}
