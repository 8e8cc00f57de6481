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

/// Shares a width out between columns. Each gets what it needs, and the rest goes to the narrowest:
/// needs of 40, 10 and 20 in a width of 90 give 40, 25 and 25. If the width is too small, every
/// column is short by the same factor.
pub(super) fn share_width(needs: &[usize], width: u16) -> Vec<u16> {
    let (total, width) = (needs.iter().sum::<usize>().max(1), usize::from(width));
    let mut shares: Vec<usize> = needs.iter().map(|it| (*it).min(it * width / total)).collect();
    for _ in shares.iter().sum()..width {
        shares.iter_mut().min().into_iter().for_each(|narrowest| *narrowest += 1);
    }
    shares.into_iter().map(|share| share as u16).collect()
}

#[test]
fn spare_width_goes_to_the_narrowest_column() {
    assert_eq!(share_width(&[40, 10, 20], 90), [40, 25, 25]);
    assert_eq!(share_width(&[40, 10, 20], 35), [20, 5, 10]);
}
