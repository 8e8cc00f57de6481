//! Cutting an area of the screen into smaller ones.

use ratatui::layout::Rect;

pub(super) fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (area.y + taken.height, area.height - taken.height);
    taken
}

pub(super) fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

/// Areas of these widths, from the left.
pub(super) fn side_by_side(mut area: Rect, widths: &[u16]) -> Vec<Rect> {
    let take_left = |width: &u16| {
        let taken = Rect { width: area.width.min(*width), ..area };
        (area.x, area.width) = (area.x + taken.width, area.width - taken.width);
        taken
    };
    widths.iter().map(take_left).collect()
}
