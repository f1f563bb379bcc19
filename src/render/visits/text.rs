//! A trace as a table, with a row for each visit.
//!
//! ```text
//! visit  node  from  join points   printed  to
//!     1  +        0  down          "+("     1 (1)
//!     2   1       0  down up leaf  "1"      0 (parent)
//! ```

use super::Worklists;
use crate::engine::{Listener, Value, Visit, Wants};
use crate::error::{Error, Result};
use crate::render::{Report, Sink, caption, one_line, width};
use crate::script::Effects;
use crate::tree::notation;

/// The columns are fitted to this many rows; later ones are written as they come.
const MEASURED: usize = 500;
/// Nodes are indented by their depth, up to this.
const DEEPEST: usize = 12;
/// The most nodes that are shown of a worklist.
const CELLS: usize = 12;

/// A cell for each column, whether or not that column is shown.
type Row = [String; 8];

pub struct TraceText<'a> {
    sink: &'a mut dyn Sink,
    /// Which columns are shown. Those that the walk can have nothing in are left out.
    shown: [bool; 8],
    /// The rows that have yet to be written, starting with the headings.
    rows: Vec<Row>,
    /// The width of each column, which is settled when the first rows are written.
    widths: Option<[usize; 8]>,
    worklists: Worklists,
}

impl<'a> TraceText<'a> {
    pub fn new(sink: &'a mut dyn Sink, effects: Effects) -> TraceText<'a> {
        let has = |effect| effects.has(effect);
        let stateful = has(Effects::KEEPS_STATE | Effects::INLINES_A_VALUE);
        TraceText {
            sink,
            shown: [
                true,
                true,
                true,
                true,
                has(Effects::PRINTS),
                has(Effects::REPLACES),
                stateful,
                true,
            ],
            rows: vec![
                ["visit", "node", "from", "join points", "printed", "replaced by", "state", "to"]
                    .map(String::from),
            ],
            widths: None,
            worklists: Worklists::default(),
        }
    }

    fn write_rows(&mut self) -> Result<()> {
        let widest =
            |column: usize| self.rows.iter().map(|row| width(&row[column])).max().unwrap_or(0);
        let widths = *self.widths.get_or_insert_with(|| std::array::from_fn(widest));
        for row in self.rows.drain(..) {
            let mut line = String::new();
            for (column, cell) in row.iter().enumerate().filter(|(column, _)| self.shown[*column]) {
                let padding = " ".repeat(widths[column].saturating_sub(width(cell)));
                let is_number = column == 0 || column == 2;
                line.extend(if is_number {
                    [&*padding, cell, "  "]
                } else {
                    [cell, &*padding, "  "]
                });
            }
            line.truncate(line.trim_end().len());
            self.sink.write(&(line + "\n"))?;
        }
        Ok(())
    }
}

impl Listener for TraceText<'_> {
    fn wants(&self) -> Wants {
        Wants::VISITS
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        let holding =
            visit.join_points().into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name);
        let worklists = self.worklists.of(visit, CELLS);
        let state = visit.state.iter().map(|(name, value)| {
            let Some(worklist) = worklists.iter().find(|worklist| worklist.name == name) else {
                return format!("{name} = {}", value.brief());
            };
            let cells = worklist.cells.iter().map(|(_, node)| caption(node)).chain(worklist.rest());
            format!("{name} = [{}]", Vec::from_iter(cells).join(", "))
        });
        let to = match (visit.to, visit.reason()) {
            (Some(branch), Some(reason)) => format!("{branch}, the end: {reason}"),
            (None, Some(reason)) => format!("the end: {reason}"),
            (Some(0), None) => "0 (parent)".into(),
            (Some(branch), None) => {
                format!("{branch} ({})", caption(&visit.cursor.current().children()[branch - 1]))
            }
            (None, None) => visit.jump.map_or("again".into(), |path| {
                format!("{path:?} ({})", visit.node_at(path).map(caption).unwrap_or_default())
            }),
        };
        self.rows.push([
            visit.number.to_string(),
            " ".repeat(visit.cursor.depth().min(DEEPEST)) + &caption(visit.node),
            visit.from.to_string(),
            holding.collect::<Vec<_>>().join(" "),
            if visit.output.is_empty() {
                String::new()
            } else {
                one_line(&Value::from(visit.output).brief())
            },
            one_line(&match visit.removal {
                Some([]) => "nothing".into(),
                Some(nodes) => {
                    let shown = nodes.iter().take(3).map(notation::brief);
                    let more = (nodes.len() > 3).then(|| "…".into());
                    shown.chain(more).collect::<Vec<_>>().join(", ")
                }
                None => visit.replacement().map(notation::brief).unwrap_or_default(),
            }),
            one_line(&state.collect::<Vec<_>>().join(", ")),
            one_line(&to),
        ]);
        if self.widths.is_some() || self.rows.len() > MEASURED { self.write_rows() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }
}

impl Report for TraceText<'_> {
    fn end(&mut self, _: u64, _: Result<Option<&str>, &Error>) -> Result<()> {
        let only_headings = self.widths.is_none() && self.rows.len() == 1;
        if only_headings { Ok(()) } else { self.write_rows() }
    }
}
