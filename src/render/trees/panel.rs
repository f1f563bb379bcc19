//! Writes an SVG file, made of panels that stand side by side. A panel holds a tree, which `svg`
//! draws, or rows of cells.

use quick_xml::escape::escape;

use super::figure::legible;
use crate::engine::Row;
use crate::render::width;

/// The colour of text and outlines.
pub const INK: &str = "#22313f";
/// The colour of a walk's route, its numbers, and notes.
pub const ACCENT: &str = "#c2410c";
/// The attributes of a line that ends in an arrowhead.
pub const ARROW: &str =
    r##"fill="none" stroke="#c2410c" stroke-width="2.5" marker-end="url(#arrow)""##;
/// A character of the 18-pixel monospace font is this wide, or less.
pub const COLUMN: i64 = 11;
const TITLE_HEIGHT: i64 = 34;
const ROW_HEIGHT: i64 = 40;

/// SVG elements, and the box that they lie in.
pub struct Panel {
    pub(super) elements: Vec<String>,
    pub(super) left: i64,
    pub(super) top: i64,
    pub(super) width: i64,
    pub(super) height: i64,
}

impl Panel {
    /// A panel of rows of cells, each after the number of its visit.
    pub fn of_rows(rows: &[(u64, Vec<String>)]) -> Panel {
        let (mut elements, mut widest) = (Vec::new(), 0);
        for ((number, cells), y) in rows.iter().zip((24..).step_by(ROW_HEIGHT as usize)) {
            elements.push(badge(32.0, y as f64, &number.to_string()));
            widest = widest.max(draw_cells(&mut elements, cells, 56, y));
        }
        let height = ROW_HEIGHT * rows.len() as i64 + 16;
        Panel { elements, left: 0, top: 0, width: widest + 20, height }
    }

    /// Adds rows of cells under the panel, each after its name.
    pub(super) fn with_rows(mut self, rows: &[Row]) -> Panel {
        let names = Vec::from_iter(rows.iter().map(|row| legible(&row.name)));
        let start =
            self.left + 20 + names.iter().map(|it| width(it) as i64 * COLUMN).max().unwrap_or(0);
        for (row, name) in rows.iter().zip(&names) {
            let (x, y, name) = (start - 8, self.top + self.height + 16, escaped(name));
            self.elements.push(format!(
                r#"<text x="{x}" y="{}" text-anchor="end" fill="{INK}">{name}</text>"#,
                y + 6
            ));
            let cells = Vec::from_iter(row.cells.iter().map(|cell| legible(cell)));
            let end = draw_cells(&mut self.elements, &cells, start, y);
            (self.width, self.height) =
                (self.width.max(end + 12 - self.left), self.height + ROW_HEIGHT + 4);
        }
        self
    }
}

/// Draws cells from `x` to the right, and gives where they end.
fn draw_cells(elements: &mut Vec<String>, cells: &[String], mut x: i64, y: i64) -> i64 {
    for cell in cells {
        let (width, top, base) = ((width(cell) as i64 * COLUMN + 14).max(36), y - 16, y + 6);
        let (middle, text) = (x + width / 2, escaped(cell));
        elements.push(format!(
            r#"<rect x="{x}" y="{top}" width="{width}" height="32" fill="none" stroke="{INK}"/><text x="{middle}" y="{base}" fill="{INK}">{text}</text>"#
        ));
        x += width;
    }
    x
}

/// Writes the whole SVG file, with each panel under its title, which may be empty.
pub fn side_by_side(panels: &[(&str, Panel)]) -> String {
    let has_titles = panels.iter().any(|(title, _)| !title.is_empty());
    let (mut body, mut right, top) = (String::new(), 0, if has_titles { TITLE_HEIGHT } else { 0 });
    for (title, panel) in panels {
        let room = panel.width.max(width(title) as i64 * COLUMN + 20);
        if !title.is_empty() {
            let (x, title) = (right + room / 2, escaped(title));
            body +=
                &format!(r#"<text x="{x}" y="28" font-weight="bold" fill="{INK}">{title}</text>"#);
        }
        let (x, y) = (right + (room - panel.width) / 2 - panel.left, top - panel.top);
        body +=
            &format!("<g transform=\"translate({x} {y})\">\n{}\n</g>\n", panel.elements.join("\n"));
        right += room;
    }
    let bottom = top + panels.iter().map(|(_, panel)| panel.height).max().unwrap_or(0);
    let marker = format!(
        r#"<marker id="arrow" viewBox="0 0 10 10" refX="5" refY="5" markerWidth="5" markerHeight="5" orient="auto"><path d="M0 0L10 5L0 10z" fill="{ACCENT}"/></marker>"#
    );
    let marker = if body.contains(ARROW) { &marker } else { "" };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{right}" height="{bottom}" viewBox="0 0 {right} {bottom}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="18" text-anchor="middle" xml:space="preserve">
<rect width="{right}" height="{bottom}" fill="#ffffff"/>{marker}
{body}</svg>"##
    )
}

/// Draws the number of a visit in a rounded box, centred on a point.
pub fn badge(x: f64, y: f64, text: &str) -> String {
    let width = (8.0 * text.chars().count() as f64 + 8.0).max(24.0);
    format!(
        r##"<rect x="{:.1}" y="{:.1}" width="{width}" height="24" rx="12" fill="{ACCENT}"/><text x="{x:.1}" y="{:.1}" font-size="13" font-weight="bold" fill="#ffffff">{text}</text>"##,
        x - width / 2.0,
        y - 12.0,
        y + 4.5,
    )
}

/// Escapes text for XML, and replaces U+FFFE and U+FFFF, which XML forbids.
pub fn escaped(text: &str) -> String {
    escape(text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}
