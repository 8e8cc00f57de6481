//! Draws the state. Each pane has a file, and `stage` arranges the panes of the main view.
//!
//! Drawing changes nothing in the state, apart from two caches: the layout and the rows of the
//! Steps pane.

mod areas;
mod canvas;
mod cells;
mod column;
mod commentary;
mod compare;
mod diagram;
mod explanation;
mod folding;
mod following;
mod footer;
mod forecast;
mod gallery;
mod help;
mod highlight;
mod inspection;
mod layout;
mod legend;
mod palette;
mod prompt;
mod sharing;
mod stage;
mod steps;
mod term_view;
mod terms;
mod theme;
mod top_line;
mod tree;
mod variables;
mod working;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::text::Line;

use super::state::{App, Geometry, Mode};
use crate::print::ascii_character;
use canvas::Canvas;

const MIN_WIDTH: u16 = 30;
const MIN_HEIGHT: u16 = 11;

pub(super) fn draw(app: &App, frame: &mut Frame<'_>) -> Geometry {
    let area = frame.area();
    let ascii = app.session.print.ascii;
    let mut canvas = Canvas { buffer: frame.buffer_mut(), geometry: Geometry::default(), ascii };
    if area.width < MIN_WIDTH || area.height < MIN_HEIGHT {
        let text = format!("The window is too small: it needs {MIN_WIDTH}×{MIN_HEIGHT}. q quits.");
        let lines = canvas.wrap(&text, area.width).into_iter().map(Line::from);
        canvas.lines(area, lines);
    } else {
        draw_panes(app, &mut canvas, area);
    }
    let Canvas { buffer, geometry, .. } = canvas;
    for cell in &mut buffer.content {
        if !app.look.colour {
            cell.set_fg(Color::Reset);
        }
        if ascii && let Some(plain) = cell.symbol().chars().next().and_then(ascii_character) {
            cell.set_char(plain);
        }
    }
    if let Some(cursor) = geometry.cursor {
        frame.set_cursor_position(cursor);
    }
    geometry
}

fn draw_panes(app: &App, canvas: &mut Canvas<'_>, mut area: Rect) {
    top_line::draw(app, canvas, areas::take_top(&mut area, 1));
    footer::draw_keys(app, canvas, areas::take_bottom(&mut area, 1));
    footer::draw_message(app, canvas, &mut area);
    match &app.mode {
        Mode::Comparing(comparison) => compare::draw(comparison, canvas, area),
        Mode::Gallery { selected } => gallery::draw(app, *selected, canvas, area),
        Mode::TextPage(page) => help::draw(app, page, canvas, area),
        Mode::Typing(typed) => {
            prompt::draw(typed, canvas, &mut area);
            stage::draw(app, canvas, area);
        }
        Mode::Stepping | Mode::Inspecting(_) => stage::draw(app, canvas, area),
    }
}
