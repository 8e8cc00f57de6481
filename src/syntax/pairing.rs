//! Finds the `in` of each `let`, the `then` of each `if` and the `)` of each `(`.
//!
//! What these tokens mean depends on whether they have a partner. Settling that in one pass spares
//! the parser from trying both ways, which would take exponential time.

use super::Source;
use super::lexer::{Symbol, Token};

pub(super) fn pair_up(tokens: &mut [Token], source: &Source) {
    let (mut parens, mut lets, mut ifs) = (Vec::new(), Vec::new(), Vec::new());
    for at in 0..tokens.len() {
        match tokens[at].symbol {
            Symbol::Open => {
                tokens[at].symbol = Symbol::Unclosed;
                parens.push(at);
            }
            Symbol::Let => lets.push(at),
            Symbol::Word if source.slice(tokens[at].span) == "if" => ifs.push(at),
            Symbol::Close => {
                if let Some(open) = parens.pop() {
                    tokens[open].symbol = Symbol::Open;
                    forget_after(&mut lets, open);
                    forget_after(&mut ifs, open);
                }
            }
            Symbol::In => {
                if let Some(start) = lets.pop_if(|start| Some(&*start) > parens.last()) {
                    tokens[start].symbol = Symbol::LocalLet;
                    forget_after(&mut ifs, start);
                }
            }
            Symbol::Then => {
                if let Some(start) = ifs.pop_if(|start| Some(&*start) > parens.last()) {
                    tokens[start].symbol = Symbol::If;
                    forget_after(&mut lets, start);
                }
            }
            Symbol::Arrow | Symbol::Block => {
                [&mut parens, &mut lets, &mut ifs].into_iter().for_each(Vec::clear);
            }
            _ => {}
        }
    }
}

fn forget_after(waiting: &mut Vec<usize>, at: usize) {
    waiting.truncate(waiting.partition_point(|start| *start < at));
}
