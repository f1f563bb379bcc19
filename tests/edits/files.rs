//! Makes files with irregular space and comments. The atom `a7z` may have the comment `c7z`.

use fastrand::Rng;

pub struct Maker {
    rng: Rng,
    pub atoms: usize,
    pub keys: usize,
    /// The marks of a comment to the end of its line, and of a closed one.
    comments: (Option<&'static str>, Option<[&'static str; 2]>),
}

impl Maker {
    /// A file with this extension. It has the atom `a1z` at least.
    pub fn file(extension: &str, seed: u64) -> String {
        let comments = match extension {
            "jsonc" | "js" => (Some("//"), Some(["/*", "*/"])),
            "scm" => (Some(";"), Some(["#|", "|#"])),
            "clj" => (Some(";"), None),
            "lambda" | "pairs" => (Some("#"), None),
            "corelambda" => (Some("--"), None),
            _ => (None, None),
        };
        let maker = &mut Maker { rng: Rng::with_seed(seed), atoms: 0, keys: 0, comments };
        let text = match extension {
            "json" | "jsonc" => format!("[{}]", maker.several(",", |it| it.json(3))),
            "jsonl" => maker.lines(|it| format!("[{}]", it.json(2).replace('\n', " "))),
            "tree" | "aterm" => format!("f({})", maker.several(",", |it| it.term(3, extension))),
            "scm" | "clj" => maker.lines(|it| format!("(g {})", it.several(" ", |it| it.sexp(3)))),
            "xml" => format!("<?xml version='1.0'?>\n{}", maker.element(3, true)),
            "yaml" => maker.yaml_file(),
            "toml" => maker.toml_file(),
            "html" => format!("<!doctype html>\n{}<br>", maker.html_element(3, true)),
            "outline" => format!("title\n{}", maker.outline(3, "")),
            "js" => maker.lines(|it| it.statement(2)),
            "lambda" => maker.lambda(4),
            "corelambda" => maker.core(4),
            _ => maker.lines(|it| format!("[{}]", it.several(",", |it| it.pairs(2)))),
        };
        let text = text + maker.pick(&["", "\n", "\n\n"]);
        if maker.rng.u8(..4) == 0 { text.replace('\n', "\r\n") } else { text }
    }

    /// A number from 1 to less than `limit`.
    pub fn count(&mut self, limit: usize) -> usize {
        self.rng.usize(1..limit)
    }

    pub fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    fn space(&mut self) -> &'static str {
        self.pick(&["", "", " ", " ", "  ", "\n", "\n    ", "\n\n\t"])
    }

    pub fn is_leaf(&mut self, depth: u8) -> bool {
        depth == 0 || self.rng.u8(..3) == 0
    }

    pub fn name(&mut self) -> String {
        self.atoms += 1;
        format!("a{}z", self.atoms)
    }

    /// An atom between quotes, perhaps with its comment.
    fn atom(&mut self, quote: &str) -> String {
        let (atom, comment) =
            (format!("{quote}{}{quote}", self.name()), format!("c{}z", self.atoms));
        match (self.rng.u8(..8), self.comments) {
            (0, (Some(mark), _)) => format!("\n  {mark} {comment}\n  {atom}"),
            (1, (Some(mark), _)) => format!("{atom} {mark} {comment}\n"),
            (2, (_, Some([open, close]))) => format!(" {open} {comment} {close} {atom}"),
            _ => atom,
        }
    }

    fn several(&mut self, separator: &str, item: impl Fn(&mut Maker) -> String) -> String {
        let items =
            (0..self.rng.u8(1..5)).map(|_| [self.space(), &item(self), self.space()].concat());
        items.collect::<Vec<_>>().join(separator)
    }

    fn lines(&mut self, line: impl Fn(&mut Maker) -> String) -> String {
        let lines = (0..self.rng.u8(2..5)).map(|_| line(self) + self.pick(&["", "", "\n"]));
        lines.collect::<Vec<_>>().join("\n")
    }

    fn json(&mut self, depth: u8) -> String {
        match (self.is_leaf(depth), self.rng.bool()) {
            (true, _) => self.atom("\""),
            (_, true) => format!("[{}]", self.several(",", |it| it.json(depth - 1))),
            _ => {
                let member = |it: &mut Maker| {
                    ["\"k\\u0065y\"", it.space(), ":", it.space(), &it.json(depth - 1)].concat()
                };
                format!("{{{}}}", self.several(",", member))
            }
        }
    }

    fn term(&mut self, depth: u8, extension: &str) -> String {
        if self.is_leaf(depth) {
            let (atom, is_noted) = (self.atom("\""), extension == "aterm" && self.rng.bool());
            return if is_noted { format!("{atom}{{c{}z, \"}}\"}}", self.atoms) } else { atom };
        }
        let brackets = self.pick(&["f()", "g ()", "[]", "()", "\"a b\"()"]);
        let (open, close) = brackets.split_at(brackets.len() - 1);
        [open, &self.several(",", |it| it.term(depth - 1, extension)), close].concat()
    }

    fn sexp(&mut self, depth: u8) -> String {
        if self.is_leaf(depth) {
            let quote = self.pick(&["", "\""]);
            return self.atom(quote);
        }
        let brackets = self.pick(&["(f )", "( g\n)", "[]", "'(h )", "((k) )"]);
        let (open, close) = brackets.split_at(brackets.len() - 1);
        [open, &self.several(" ", |it| it.sexp(depth - 1)), close].concat()
    }

    fn element(&mut self, depth: u8, is_root: bool) -> String {
        let attributes = self.pick(&["", "", " x='1'", "\n  x = \"&#65;\"  y='\"' "]);
        if !is_root && self.is_leaf(depth) {
            let name = self.name();
            let form = self.pick(&["<t@>#</t>", "<t@><![CDATA[#]]></t >", "<#@/>", "<!--#-->"]);
            return form.replace('#', &name).replace('@', attributes);
        }
        let children = (0..self.rng.u8(1..5))
            .map(|_| self.pick(&["", "\n", "\n\n  "]).to_owned() + &self.element(depth - 1, false));
        let children: String = children.collect();
        format!("<e{attributes}>{children}{}</e>", self.pick(&["", "\n"]))
    }

    fn outline(&mut self, depth: u8, margin: &str) -> String {
        let inner = margin.to_owned() + self.pick(&[" ", "  ", "    "]);
        let line = |it: &mut Maker| {
            let own =
                [it.pick(&["", "", "\n"]), margin, it.pick(&["", "- ", "*  "]), &it.name(), "\n"]
                    .concat();
            if it.is_leaf(depth) { own } else { own + &it.outline(depth - 1, &inner) }
        };
        (0..self.rng.u8(1..4)).map(|_| line(self)).collect()
    }

    fn statement(&mut self, depth: u8) -> String {
        let block =
            |it: &mut Maker| format!("{{{}}}", it.several("", |it| it.statement(depth - 1)));
        match if depth == 0 { self.rng.u8(..2) } else { self.rng.u8(..5) } {
            0 => format!("const k ={};", self.expression(3)),
            1 => format!("{} ;", self.expression(3)),
            2 => format!("function f( x,y ){}{}", self.space(), block(self)),
            3 => format!("if({}) {} else {}", self.expression(2), block(self), block(self)),
            _ => block(self),
        }
    }

    fn expression(&mut self, depth: u8) -> String {
        if self.is_leaf(depth) {
            let quote = self.pick(&["", "'"]);
            return self.atom(quote);
        }
        let (a, b) = (self.expression(depth - 1), self.expression(depth - 1));
        match self.rng.u8(..6) {
            0 => {
                format!("g({})", self.several(",", |it| it.expression(depth - 1)))
                    + &format!("({a},{b})")
            }
            1 => format!("( {a} ? {b}:0x1 )"),
            2 => format!("(x=>{a}+{b})"),
            3 => format!("(({a}) - -({b}))"),
            _ => [&a, self.space(), self.pick(&["*", "+", " && "]), self.space(), &b].concat(),
        }
    }

    fn lambda(&mut self, depth: u8) -> String {
        if self.is_leaf(depth) {
            return self.atom("");
        }
        let form = self.pick(&["(\\x y.@)", "(λx.  @)", "(@ @)", " @  @ ", "(@ `+` @)"]);
        self.filled(form, |it| it.lambda(depth - 1))
    }

    fn core(&mut self, depth: u8) -> String {
        if self.is_leaf(depth) {
            return self.atom("");
        }
        let form = self.pick(&[
            "abs(x : Int.@)",
            "app( @,@ )",
            "(IntAdd(@ , @))",
            "if @ then @\nelse @ fi",
        ]);
        self.filled(form, |it| it.core(depth - 1))
    }

    fn filled(&mut self, form: &str, part: impl Fn(&mut Maker) -> String) -> String {
        let pieces = form.split('@').enumerate();
        pieces
            .map(|(index, piece)| if index == 0 { piece.into() } else { part(self) + piece })
            .collect()
    }

    fn pairs(&mut self, depth: u8) -> String {
        if self.is_leaf(depth) {
            self.atom("")
        } else {
            format!("[{}]", self.several(",", |it| it.pairs(depth - 1)))
        }
    }
}
