//! The bounds that turn a crash, a hang or a kill into a refusal. `docs/limits.md` lists them.

pub const MIB: usize = 1 << 20;

/// Bytes in a tree file.
pub const TREE_FILE: usize = 256 * MIB;
/// Bytes in a TOML file. Its parser holds all tokens at once, and an edit takes 150 times the file.
pub const TOML_FILE: usize = 16 * MIB;
/// Bytes in a script, a program or a grammar.
pub const PROGRAM_FILE: usize = 4 * MIB;
/// Levels of nesting in a tree file: twice the 10,000 promised, as a JSON object is two in a term.
pub const TREE_NESTING: usize = 20_002;
/// Nodes that the aliases of the smallest YAML file may expand to, and further ones for each byte.
pub const EXPANDED_NODES: usize = 1_000_000;
pub const EXPANDED_PER_BYTE: usize = 4;
/// Levels in a script's syntax tree, where one level of brackets may take several.
pub const SCRIPT_NESTING: usize = 5_000;
/// Stack for parsing a script or a program, which fits far more than the 1,000 levels promised.
pub const PARSER_STACK: usize = 64 * MIB;
/// Depth that a walk may reach: the million promised, and room for what lies around it.
pub const DEPTH: usize = 1_010_000;
/// Calls inside calls: the 10,000 promised, and room for the walk that makes the first.
pub const CALLS: usize = 10_100;
/// Bytes in one string, list or printed program.
pub const VALUE: usize = 64 * MIB;
/// Visits between two steps, on the smallest tree.
pub const VISITS: u64 = 20_000_000;
/// Further visits for each byte of the tree's file. A node takes a byte at least, and a pass
/// over it two visits, so this allows a hundred passes.
pub const VISITS_PER_BYTE: u64 = 200;
/// Steps when each is shown, and when only the result is.
pub const STEPS_SHOWN: u64 = 1_000;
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
/// Visits in a trace, on the smallest tree. Writing one out takes far longer than making it.
#[cfg(feature = "cli")]
pub const TRACED_VISITS: u64 = 1_000_000;
/// Visits in a picture of a walk.
pub const PICTURED_VISITS: usize = 100_000;
/// Nodes in a picture or a page.
pub const PICTURED_NODES: usize = 1_000_000;
/// Shapes and bytes in what `emit picture:` hands over, and the files that `--pictures` writes.
pub const PICTURE_SHAPES: usize = 100_000;
pub const PICTURE: usize = 16 * MIB;
#[cfg(feature = "cli")]
pub const PICTURES: usize = 10_000;
/// Bytes of data in a page.
#[cfg(feature = "cli")]
pub const PAGE: usize = 64 * MIB;
/// Further bytes for each view behind its switches.
pub const PAGE_VIEW: usize = 16 * MIB;
/// Bytes of memory for a run on the smallest tree, and further ones for each byte of its file.
pub const MEMORY: usize = 2_048 * MIB;
pub const MEMORY_PER_BYTE: usize = 80;
/// Past this much memory, or for a file larger than this, files are done one at a time.
#[cfg(feature = "cli")]
pub const SHARED_MEMORY: usize = 256 * MIB;
#[cfg(feature = "cli")]
pub const SHARED_FILE: u64 = 4 * MIB as u64;

/// The bytes of one message to the language server.
#[cfg(feature = "cli")]
pub const EDITOR_MESSAGE: u64 = 64 * MIB as u64;

/// What one test may take of one script that is being marked.
#[cfg(feature = "cli")]
pub mod marking {
    pub const SECONDS: f64 = 5.0;
    pub const MEMORY: usize = 512 * super::MIB;
}

/// A run in the playground must be over while the user waits.
pub mod playground {
    use super::MIB;

    /// Bytes in a request, in memory, and in a recording.
    pub const REQUEST: usize = 256 << 10;
    pub const MEMORY: usize = 512 * MIB;
    pub const RECORDING: usize = 16 * MIB;
    pub const SECONDS: f64 = 5.0;
    pub const WALK_VISITS: u64 = 20_000;
    /// Visits between two steps.
    pub const STEPPER_VISITS: u64 = 1_000_000;
    /// The visits of one test, and the seconds of them all.
    pub const TEST_VISITS: u64 = 200_000;
    pub const TEST_SECONDS: f64 = 2.0;
}

/// The bytes in a file of code. tree-sitter takes up to a hundred times as much memory.
#[cfg(feature = "code")]
pub const CODE_FILE: usize = 8 * MIB;
/// The nodes in its concrete tree. An edit of every one takes about 500 bytes for each.
#[cfg(feature = "code")]
pub const CODE_NODES: usize = 4_000_000;

/// The cells that are shown of a stepper's row, or of one node.
pub const CELLS: usize = 200;
