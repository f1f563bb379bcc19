//! Measures and redraws the lines in an outline's margin, as the `tree` command draws them.
//!
//! A *branch* is the `├──` or `└──` just before a label.

/// The signs for a child with a later sibling, the last child, and a line going past.
const UNICODE: [char; 3] = ['├', '└', '│'];
const ASCII: [char; 3] = ['|', '`', '|'];

/// How many bytes at the start of a line are drawing, up to the end of its last branch and the
/// space after that. With no branch, it is 0.
pub fn length(line: &str) -> usize {
    let (mut rest, mut length) = (line, 0);
    loop {
        rest = rest.trim_start_matches([' ', '\u{a0}', '│']);
        let unicode = rest.strip_prefix(['├', '└']).map(|it| it.trim_start_matches(['─', '┬']));
        let ascii = rest.strip_prefix(['|', '`']).and_then(|it| it.strip_prefix("-- "));
        match (unicode.or(ascii), rest.strip_prefix("| ")) {
            (Some(after), _) => {
                rest = after.trim_start_matches([' ', '\u{a0}']);
                length = line.len() - rest.len();
            }
            (None, Some(after)) => rest = after,
            (None, None) => return length,
        }
    }
}

/// Whether a line has nothing but space and vertical lines.
pub fn is_blank(line: &str) -> bool {
    line.chars().all(|it| it.is_whitespace() || it == '│')
}

/// Mends the drawing after an edit, so that each vertical line ends at its parent's last child. It
/// works from the last line up.
pub fn redrawn(text: &str) -> String {
    // For each column, whether a vertical line comes up it from below.
    let mut open: Vec<bool> = Vec::new();
    let lines = text.split_inclusive('\n').rev().map(|line| {
        let (drawing, rest) = line.split_at(length(line));
        let signs: Vec<char> = drawing.chars().collect();
        let Some(branch) = signs.iter().rposition(|it| "├└|`".contains(*it)) else {
            open.truncate(if is_blank(line) { usize::MAX } else { 0 });
            return line.to_owned();
        };
        let [middle, last, past] = if signs[branch].is_ascii() { ASCII } else { UNICODE };
        open.resize(branch + 1, false);
        let sign = |(column, old): (usize, &char)| match open.get(column) {
            Some(true) if column == branch => middle,
            Some(true) => past,
            Some(false) if column == branch => last,
            Some(false) if !old.is_whitespace() => ' ',
            _ => *old,
        };
        let drawing: String = signs.iter().enumerate().map(sign).collect();
        open[branch] = true;
        drawing + rest
    });
    lines.collect::<Vec<_>>().into_iter().rev().collect()
}
