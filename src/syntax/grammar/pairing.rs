//! Finds the `in` of each `let`, the `then` of each `if` and the `)` of each `(`.
//!
//! A line can end a statement only where none of them is still to come. A `let` with no `in` starts
//! a definition, and an `if` with no `then` is a name.

use super::Rule;
use super::token::SourceToken;

pub(crate) fn pair_up(tokens: &mut Vec<SourceToken>) {
    let (mut parens, mut lets, mut ifs) = (Vec::new(), Vec::new(), Vec::new());
    for at in 0..tokens.len() {
        match tokens[at].rule {
            rule if rule.is_open() => parens.push(at),
            Rule::LET => lets.push(at),
            Rule::IF => {
                tokens[at].rule = Rule::word;
                ifs.push(at);
            }
            rule if rule.is_close() => {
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
    join_hyphenated(tokens);
}

/// Joins a name such as `my-if`. That has to wait until it is known that its `if` has no `then`.
fn join_hyphenated(tokens: &mut Vec<SourceToken>) {
    let mut kept = 0;
    for at in 0..tokens.len() {
        let token = tokens[at];
        match tokens[..kept] {
            [.., name, hyphen]
                if (name.rule, hyphen.rule, token.rule)
                    == (Rule::name, Rule::subtract, Rule::word)
                    && name.touches(hyphen)
                    && hyphen.touches(token)
                    && hyphen.span.range().len() == 1 =>
            {
                kept -= 1;
                tokens[kept - 1] =
                    SourceToken { rule: Rule::word, span: name.span.to(token.span), ..name };
            }
            _ => (tokens[kept], kept) = (token, kept + 1),
        }
    }
    tokens.truncate(kept);
}

fn forget_after(waiting: &mut Vec<usize>, at: usize) {
    waiting.truncate(waiting.partition_point(|start| *start < at));
}
