//! What the HTML standard says of each element, as far as the shape of the tree depends on it.

use html5gum::State;

/// Whether an element has no content, and no end tag.
pub fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "base"
            | "basefont"
            | "bgsound"
            | "br"
            | "col"
            | "embed"
            | "frame"
            | "hr"
            | "img"
            | "input"
            | "keygen"
            | "link"
            | "meta"
            | "param"
            | "source"
            | "track"
            | "wbr"
    )
}

/// Whether an element holds text with no tags and no character references.
pub fn is_raw(name: &str) -> bool {
    matches!(name, "script" | "style" | "xmp" | "iframe" | "noembed" | "noframes" | "plaintext")
}

/// How the tokeniser is to read what follows a start tag, if not in the usual way.
pub fn content_state(name: &str) -> Option<State> {
    match name {
        "script" => Some(State::ScriptData),
        "plaintext" => Some(State::PlainText),
        "title" | "textarea" => Some(State::RcData),
        _ => is_raw(name).then_some(State::RawText),
    }
}

/// Whether all space in an element is text, but for a line break right after its start tag.
pub fn keeps_space(name: &str) -> bool {
    matches!(name, "pre" | "textarea" | "listing")
}

/// Whether an element's end tag is optional.
pub fn may_omit_end(name: &str) -> bool {
    is_table_part(name)
        || matches!(
            name,
            "html"
                | "head"
                | "body"
                | "p"
                | "li"
                | "dd"
                | "dt"
                | "option"
                | "optgroup"
                | "rb"
                | "rp"
                | "rt"
                | "rtc"
                | "plaintext"
        )
}

/// Whether an element's end tag also ends those inside it that may omit theirs.
pub fn ends_content(name: &str) -> bool {
    is_block(name)
        || matches!(name, "select" | "datalist" | "ruby" | "rtc" | "button" | "object" | "template")
}

/// Whether space beside an element is never shown.
pub fn is_block(name: &str) -> bool {
    ends_paragraph(name)
        || is_table_part(name)
        || matches!(
            name,
            "html"
                | "head"
                | "body"
                | "title"
                | "meta"
                | "link"
                | "base"
                | "option"
                | "optgroup"
                | "col"
        )
}

/// Whether an element is a row, a cell, a caption, or a group of rows or columns.
pub fn is_table_part(name: &str) -> bool {
    matches!(name, "caption" | "colgroup" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th")
}

/// Whether a browser leaves `child` inside `parent`. It moves most elements out of a table or a
/// row.
pub fn may_contain(parent: &str, child: &str) -> bool {
    !matches!(parent, "table" | "thead" | "tbody" | "tfoot" | "tr")
        || is_table_part(child)
        || matches!(child, "col" | "script" | "style" | "template" | "form" | "input")
}

/// The barriers for most end tags: a tag inside one of these elements ends nothing outside it.
pub const SCOPES: &[&str] =
    &["table", "td", "th", "caption", "template", "object", "foreignobject"];

/// A rule by which a start tag ends open elements.
#[derive(Clone, Copy)]
pub struct ImpliedEnd {
    /// The names of the elements that the tag ends.
    pub ended: &'static [&'static str],
    /// The names of the elements that the tag cannot reach out of. For example, the `<li>` of an
    /// inner `ul` does not end the `li` around that list.
    pub barriers: &'static [&'static str],
}

/// The rules for a start tag with this name. Ending an element whose end tag is not optional, as
/// one `<a>` ends another, counts as a repair.
pub fn ended_by(name: &str) -> impl Iterator<Item = ImpliedEnd> {
    const TABLE: &[&str] = &["table", "template"];
    const LIST: &[&str] =
        &["ul", "ol", "menu", "dir", "dl", "table", "template", "blockquote", "section", "nav"];
    let (ended, barriers): (&[&str], &[&str]) = match name {
        "li" => (&["li"], LIST),
        "dd" | "dt" => (&["dd", "dt"], LIST),
        "option" => (&["option"], &["select", "datalist"]),
        "optgroup" => (&["option", "optgroup"], &["select"]),
        "rb" | "rtc" => (&["rb", "rp", "rt", "rtc"], &["ruby"]),
        "rp" | "rt" => (&["rb", "rp", "rt"], &["ruby"]),
        "td" | "th" => (&["td", "th", "caption", "colgroup"], TABLE),
        "col" => (&["caption"], TABLE),
        "tr" => (&["td", "th", "caption", "colgroup", "tr"], TABLE),
        "thead" | "tbody" | "tfoot" | "caption" | "colgroup" => {
            (&["td", "th", "caption", "colgroup", "tr", "thead", "tbody", "tfoot"], TABLE)
        }
        "a" => (&["a"], SCOPES),
        "button" => (&["button"], SCOPES),
        _ => (&[], &[]),
    };
    let own = ImpliedEnd { ended, barriers };
    let paragraph = ImpliedEnd {
        ended: &["p"],
        barriers: &["button", "table", "template", "object", "foreignobject"],
    };
    let is_in_head = matches!(
        name,
        "base"
            | "basefont"
            | "link"
            | "meta"
            | "noframes"
            | "noscript"
            | "script"
            | "style"
            | "template"
            | "title"
    );
    let head = ImpliedEnd { ended: &["head"], barriers: &["template", "noscript"] };
    [Some(own), ends_paragraph(name).then_some(paragraph), (!is_in_head).then_some(head)]
        .into_iter()
        .flatten()
}

/// Whether a start tag ends an open `p`.
fn ends_paragraph(name: &str) -> bool {
    matches!(
        name,
        "address"
            | "article"
            | "aside"
            | "blockquote"
            | "center"
            | "dd"
            | "details"
            | "dialog"
            | "dir"
            | "div"
            | "dl"
            | "dt"
            | "fieldset"
            | "figcaption"
            | "figure"
            | "footer"
            | "form"
            | "h1"
            | "h2"
            | "h3"
            | "h4"
            | "h5"
            | "h6"
            | "header"
            | "hgroup"
            | "hr"
            | "li"
            | "listing"
            | "main"
            | "menu"
            | "nav"
            | "ol"
            | "p"
            | "plaintext"
            | "pre"
            | "search"
            | "section"
            | "summary"
            | "table"
            | "ul"
            | "xmp"
    )
}

/// Whether an element's children are *foreign*: SVG or MathML, whose tags are read as in XML.
/// `is_foreign` says whether the element itself is.
pub fn holds_foreign(name: &str, is_foreign: bool) -> bool {
    let holds_html = matches!(
        name,
        "foreignobject" | "desc" | "title" | "mi" | "mo" | "mn" | "ms" | "mtext" | "annotation-xml"
    );
    matches!(name, "svg" | "math") || (is_foreign && !holds_html)
}
