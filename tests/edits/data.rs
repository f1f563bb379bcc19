//! Makes YAML, TOML and HTML files, in as many of each format's styles as one file can mix.

use super::files::Maker;

impl Maker {
    pub fn yaml_file(&mut self) -> String {
        let start = self.pick(&["", "---\n", "# head\n\n", "%YAML 1.2\n---\n"]);
        let documents = (0..self.count(3)).map(|_| self.yaml_block(3, 0, false));
        start.to_owned() + &Vec::from_iter(documents).join("\n---\n") + "\n"
    }

    /// A block mapping or sequence whose first entry is at the column already.
    fn yaml_block(&mut self, depth: u8, column: usize, is_sequence: bool) -> String {
        let margin = " ".repeat(column);
        let entries = (0..self.count(4)).map(|index| {
            let blank = self.pick(&["", "", "\n"]);
            let start = if index == 0 { String::new() } else { format!("\n{blank}{margin}") };
            let sign = if is_sequence { "-".into() } else { self.key(&["", "", "'", "\""]) + ":" };
            if !self.is_leaf(depth) && self.atoms > 0 {
                return start + &sign + &self.yaml_collection(depth - 1, column, is_sequence);
            }
            let (atom, number) = (self.name(), self.atoms);
            let inner = format!("\n{margin}{}", self.pick(&[" ", "  ", "     "]));
            let form = self.pick(&[
                "@", "@", "'@'", "\"@\"", "@ #", "&% @", "!% '@'", "@~x", "|~@~ y", ">- #~@~z",
            ]);
            let value =
                form.replace('#', &format!("# c{number}z")).replace('%', &format!("d{number}z"));
            let lead = match self.pick(&["", "", "", "#"]) {
                "#" if index > 0 && !value.contains('#') => format!("# c{number}z\n{margin}"),
                _ => String::new(),
            };
            format!("{start}{lead}{sign} {}", value.replace('@', &atom).replace('~', &inner))
        });
        entries.collect()
    }

    /// What follows a colon or a dash at this column.
    fn yaml_collection(&mut self, depth: u8, column: usize, follows_dash: bool) -> String {
        let (is_sequence, step) = (self.count(3) == 1, 1 + self.count(4));
        let start = self.pick(&["", "", "", " !tag", "flow", "empty"]);
        let inner = if is_sequence && !follows_dash && step == 2 { column } else { column + step };
        match start {
            "empty" => self.pick(&["", " {}", " []", " ~"]).into(),
            "flow" => {
                format!(" {}", self.yaml_flow(depth, &format!("\n{}", " ".repeat(column + 2))))
            }
            "" if follows_dash && step < 4 => {
                " ".repeat(step - 1) + &self.yaml_block(depth, inner, is_sequence)
            }
            _ => format!(
                "{start}\n{}{}",
                " ".repeat(inner),
                self.yaml_block(depth, inner, is_sequence)
            ),
        }
    }

    fn yaml_flow(&mut self, depth: u8, line: &str) -> String {
        let (brackets, space) =
            (self.pick(&["[]", "{}"]), self.pick(&["", " ", "\n"]).replace('\n', line));
        let items = (0..self.count(4)).map(|_| {
            let key = if brackets == "{}" { self.key(&["", "\""]) + ": " } else { String::new() };
            format!(
                "{space}{key}{}",
                if self.is_leaf(depth) { self.name() } else { self.yaml_flow(depth - 1, line) }
            )
        });
        format!("{}{}{space}{}", &brackets[..1], Vec::from_iter(items).join(","), &brackets[1..])
    }

    /// Its tables are spread: a section may come long after that of its parent, or before it.
    pub fn toml_file(&mut self) -> String {
        let (mut text, mut tables) = (self.toml_entries() + "\n", vec![String::new()]);
        let mut arrays = Vec::new();
        for _ in 0..self.count(8) {
            let parent = tables[self.count(tables.len() + 1) - 1].clone();
            let (path, lead) =
                (parent + &self.key(&["", "", "\""]), self.pick(&["", "\n", "\n# above\n"]));
            let header = match self.count(7) {
                1 | 2 if !arrays.is_empty() => {
                    format!("[[{}]]", arrays[self.count(arrays.len() + 1) - 1])
                }
                1 | 3 if !path.contains('.') => {
                    arrays.push(path.clone());
                    format!("[[{path}]]")
                }
                4 => format!("[{path}.inner]\n{}\n[ {path} ]", self.toml_entries()),
                _ => format!("[{path}]"),
            };
            tables.extend(header.contains(&path).then(|| path + "."));
            text += &format!("{lead}{header}\n{}\n", self.toml_entries());
        }
        text
    }

    fn toml_entries(&mut self) -> String {
        let (dotted, margin) = (self.key(&[""]) + ".", self.pick(&["", "", "  "]));
        let entries = (0..self.count(4)).map(|_| {
            let key =
                [margin, if self.count(4) == 1 { &dotted } else { "" }, &self.key(&["", "'"])]
                    .concat();
            let (sign, value) = (self.pick(&[" = ", "=", "  = "]), self.toml_value(2));
            let comment = format!("# c{}z", self.atoms);
            match self.count(5) {
                1 if !value.starts_with(['[', '{']) => format!("{key}{sign}{value}  {comment}"),
                2 if !value.starts_with(['[', '{']) => {
                    format!("{margin}{comment}\n{key}{sign}{value}")
                }
                _ => format!("{key}{sign}{value}"),
            }
        });
        Vec::from_iter(entries).join("\n")
    }

    fn toml_value(&mut self, depth: u8) -> String {
        if self.is_leaf(depth) || self.count(3) == 1 {
            return self.pick(&["'@'", "\"@\"", "\"@\"", "'''@\n x'''"]).replace('@', &self.name());
        }
        let [open, separator, close] = match self.count(4) {
            1 => ["{ ", ", ", " }"],
            2 => ["[\n  ", ",\n  ", ",\n]"],
            _ => ["[", ",", "]"],
        };
        let items = (0..self.count(4)).map(|_| {
            let key = if open == "{ " {
                self.pick(&["", "", "d."]).to_owned() + &self.key(&[""]) + " = "
            } else {
                String::new()
            };
            key + &self.toml_value(depth - 1)
        });
        [open, &Vec::from_iter(items).join(separator), close].concat()
    }

    pub fn html_element(&mut self, depth: u8, is_root: bool) -> String {
        let attributes = self.pick(&["", "", " x=1", " hidden", "\n  X = \"&copy;\"  y='\"' "]);
        if !is_root && self.is_leaf(depth) {
            let form = self.pick(&[
                "<T@>#</T>",
                "<p@>#<hr>",
                "<img@ src=#>",
                "<br@ id='#'/>",
                "<!--#-->",
                "<script@>#</script>",
                "<pre@>\n#</pre>",
            ]);
            return form.replace('#', &self.name()).replace('@', attributes);
        }
        let children = (0..self.count(5)).map(|_| {
            self.pick(&["", "\n", "\n\n  "]).to_owned() + &self.html_element(depth - 1, false)
        });
        let children: String = children.collect();
        format!("<div{attributes}>{children}{}</div>", self.pick(&["", "\n"]))
    }

    /// A key that no other has, in one of these quotes.
    fn key(&mut self, quotes: &[&'static str]) -> String {
        let quote = self.pick(quotes);
        self.keys += 1;
        format!("{quote}k{}{quote}", self.keys)
    }
}
