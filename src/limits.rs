//! The bounds that turn a crash, a hang or a kill into a refusal.
//!
//! `docs/limits.md` lists them. Where it promises a round number, the bound here may be larger, to
//! leave room for what Sitta adds. A bound with a `_PER_BYTE` companion grows with the input.

pub const MIB: usize = 1 << 20;

/// Bytes in a tree file.
pub const TREE_FILE: usize = 256 * MIB;
/// Bytes in a TOML file. Its parser holds all tokens at once, and an edit takes 150 bytes of memory
/// for each byte of the file.
pub const TOML_FILE: usize = 16 * MIB;
/// Bytes in a script, a program or a grammar.
pub const PROGRAM_FILE: usize = 4 * MIB;
/// Levels of nesting in a tree file. It is twice the 10,000 promised, since a JSON object becomes
/// two levels in term notation.
pub const TREE_NESTING: usize = 20_002;
/// Nodes that the aliases of a YAML file may expand to, and further ones for each byte of the file.
pub const EXPANDED_NODES: usize = 1_000_000;
pub const EXPANDED_PER_BYTE: usize = 4;
/// Levels in a script's syntax tree, where one level of brackets may take several.
pub const SCRIPT_NESTING: usize = 5_000;
/// Bytes of stack for parsing a script or a program, enough for far more than the 1,000 levels
/// promised.
pub const PARSER_STACK: usize = 64 * MIB;
/// Depth that a walk may reach: the million promised, and room for what lies around it.
pub const DEPTH: usize = 1_010_000;
/// Calls inside calls: the 10,000 promised, and room for the walk that makes the first.
pub const CALLS: usize = 10_100;
/// Bytes in one string, list or printed program.
pub const VALUE: usize = 64 * MIB;
/// Visits between two steps, before the allowance for the size of the input.
pub const VISITS: u64 = 20_000_000;
/// Further visits for each byte of the tree's file. A node takes a byte at least, and a pass
/// over it two visits, so this allows a hundred passes.
pub const VISITS_PER_BYTE: u64 = 200;
/// Steps in a run that shows each one.
pub const STEPS_SHOWN: u64 = 1_000;
/// Steps in a run that shows only its result.
pub const STEPS_UNSEEN: u64 = 20_000_000;
/// Steps in a row that `--steps` leaves out.
pub const STEPS_PASSED_OVER: u64 = 200_000;
/// Warnings that one run shows.
pub const WARNINGS: usize = 10_000;
/// The characters that `find P;` shows of a line. A minified file is one line.
pub const FOUND_LINE: usize = 1_000;
/// Depth down to which a run notices a rewrite that fires twice.
pub const WATCHED_DEPTH: usize = 100;
/// Lists and maps inside one another.
pub const VALUE_NESTING: u32 = 1_001;
/// What takes the place of [`VISITS`] in a trace. Writing a visit out takes far longer than making
/// it.
#[cfg(feature = "cli")]
pub const TRACED_VISITS: u64 = 1_000_000;
/// Visits in a picture of a walk.
pub const PICTURED_VISITS: usize = 100_000;
/// Nodes in a picture or a page.
pub const PICTURED_NODES: usize = 1_000_000;
/// Shapes in a picture from `emit picture:`.
pub const PICTURE_SHAPES: usize = 100_000;
/// Bytes in such a picture.
pub const PICTURE: usize = 16 * MIB;
/// Files that `--pictures` writes.
#[cfg(feature = "cli")]
pub const PICTURES: usize = 10_000;
/// Bytes of data in a page.
#[cfg(feature = "cli")]
pub const PAGE: usize = 64 * MIB;
/// Further bytes for each other view that a page's switches lead to.
pub const PAGE_VIEW: usize = 16 * MIB;
/// Bytes of SVG in all the pictures of one page.
pub const PAGE_PICTURES: usize = 8 * MIB;
/// Bytes of memory for a run, and further ones for each byte of its input.
pub const MEMORY: usize = 2_048 * MIB;
pub const MEMORY_PER_BYTE: usize = 80;
/// Bytes of memory in use, past which files are no longer processed in parallel.
#[cfg(feature = "cli")]
pub const SHARED_MEMORY: usize = 256 * MIB;
/// Bytes in a file, past which it waits for the files before it to finish.
#[cfg(feature = "cli")]
pub const SHARED_FILE: u64 = 4 * MIB as u64;

/// The bytes of stack for a thread that runs scripts, as many as the main thread usually has.
#[cfg(feature = "cli")]
pub const STACK: usize = 8 * MIB;

/// The bytes of one message to the language server.
#[cfg(feature = "cli")]
pub const EDITOR_MESSAGE: u64 = 64 * MIB as u64;

/// The limits on one test of one script that `sitta test --each` marks.
#[cfg(feature = "cli")]
pub mod marking {
    pub const SECONDS: f64 = 5.0;
    pub const MEMORY: usize = 512 * super::MIB;
}

/// The tighter limits of the playground, where a run must finish while the user waits.
pub mod playground {
    use super::MIB;

    /// Bytes in a request, in memory, and in a recording.
    pub const REQUEST: usize = 256 << 10;
    pub const MEMORY: usize = 512 * MIB;
    pub const RECORDING: usize = 16 * MIB;
    pub const SECONDS: f64 = 5.0;
    /// Visits in a walk that is not a stepper.
    pub const WALK_VISITS: u64 = 20_000;
    /// Visits between two steps of a stepper.
    pub const STEPPER_VISITS: u64 = 1_000_000;
    /// Visits in one test.
    pub const TEST_VISITS: u64 = 200_000;
    /// Seconds for all of a script's tests.
    pub const TEST_SECONDS: f64 = 2.0;
}

/// The bytes in a file of code. tree-sitter takes up to a hundred times as much memory.
#[cfg(feature = "code")]
pub const CODE_FILE: usize = 8 * MIB;
/// The nodes in the concrete syntax tree of such a file. Editing them all takes about 500 bytes for
/// each.
#[cfg(feature = "code")]
pub const CODE_NODES: usize = 4_000_000;

/// The cells that are shown of a stepper's row, or of one node.
pub const CELLS: usize = 200;
