//! Generates Source programs that reuse a few names, refer forwards, make closures and return early.
//!
//! A name's first letter fixes its type, so that most programs run for a while before any is stuck.

const NUMBERS: [&str; 3] = ["x", "y", "x_1"];
/// Functions from a number to a number, and from such a function to another.
const FUNCTIONS: [&str; 3] = ["f", "g", "f_1"];
const WRAPPERS: [&str; 1] = ["wrap"];

#[derive(Debug)]
pub enum Expression {
    Number(f64),
    Name(&'static str),
    Minus(Box<Expression>),
    Binary(&'static str, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    Lambda(&'static str, Vec<Statement>),
    Call(Box<[Expression; 2]>),
    Display(Box<Expression>),
    /// `tail(pair(0, e))`, which takes a function through a pair.
    ThroughPair(Box<Expression>),
}

#[derive(Debug)]
pub enum Statement {
    Constant(&'static str, Expression),
    Function(&'static str, &'static str, Vec<Statement>),
    If(Expression, Vec<Statement>, Vec<Statement>),
    Block(Vec<Statement>),
    Return(Expression),
    Expression(Expression),
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Number,
    Function,
    Wrapper,
}

fn type_of(name: &str) -> Type {
    if NUMBERS.contains(&name) {
        Type::Number
    } else if FUNCTIONS.contains(&name) {
        Type::Function
    } else {
        Type::Wrapper
    }
}

struct Generator {
    random: fastrand::Rng,
    /// The names in scope, and whether each can be used yet.
    scope: Vec<(&'static str, bool)>,
}

pub fn generate(seed: u64) -> Vec<Statement> {
    let mut generator = Generator { random: fastrand::Rng::with_seed(seed), scope: Vec::new() };
    generator.sequence(4, None, None, Statement::Expression)
}

impl Generator {
    /// `returns` is the type of the enclosing function's result, and `last` makes the final statement.
    fn sequence(
        &mut self,
        depth: u32,
        parameter: Option<&str>,
        returns: Option<Type>,
        last: fn(Expression) -> Statement,
    ) -> Vec<Statement> {
        let mut names: Vec<_> = NUMBERS
            .into_iter()
            .chain(FUNCTIONS)
            .chain(WRAPPERS)
            .filter(|name| Some(*name) != parameter)
            .collect();
        self.random.shuffle(&mut names);
        names.truncate(self.random.usize(0..=depth as usize + depth as usize / 2));
        let outer = self.scope.len();
        self.scope.extend(names.iter().map(|name| (*name, false)));
        let mut statements = Vec::new();
        for (index, name) in names.into_iter().enumerate() {
            if self.random.u8(..4) == 0 {
                statements.push(self.other_statement(depth.saturating_sub(1), returns));
            }
            statements.push(match self.expression(type_of(name), depth.saturating_sub(1)) {
                Expression::Lambda(parameter, body) if self.random.bool() => {
                    Statement::Function(name, parameter, body)
                }
                value => Statement::Constant(name, value),
            });
            self.scope[outer + index].1 = true;
        }
        statements.push(last(self.expression(returns.unwrap_or(Type::Number), depth)));
        self.scope.truncate(outer);
        statements
    }

    fn other_statement(&mut self, depth: u32, returns: Option<Type>) -> Statement {
        let branch = |this: &mut Self| {
            let last = if returns.is_some() && this.random.bool() {
                Statement::Return
            } else {
                Statement::Expression
            };
            this.sequence(depth.saturating_sub(1), None, returns, last)
        };
        match self.random.u8(..8) {
            0..4 => Statement::If(self.condition(depth), branch(self), branch(self)),
            4 | 5 => Statement::Block(branch(self)),
            6 if returns.is_some() => {
                Statement::Return(self.expression(returns.unwrap_or(Type::Number), depth))
            }
            _ => Statement::Expression(self.expression(Type::Number, depth)),
        }
    }

    fn condition(&mut self, depth: u32) -> Expression {
        match self.random.choice(["<", "===", ">=", "&&", "||"]).unwrap() {
            operator @ ("&&" | "||") => {
                Expression::Binary(operator, Box::new([0, 0].map(|depth| self.condition(depth))))
            }
            operator => self.on_numbers(operator, depth),
        }
    }

    fn on_numbers(&mut self, operator: &'static str, depth: u32) -> Expression {
        Expression::Binary(
            operator,
            Box::new([(); 2].map(|()| self.expression(Type::Number, depth))),
        )
    }

    fn expression(&mut self, wanted: Type, depth: u32) -> Expression {
        let inner = depth.saturating_sub(1);
        match (wanted, if depth == 0 { 0 } else { self.random.u8(..10) }) {
            (_, 0 | 1) => self.name(wanted).unwrap_or_else(|| self.literal(wanted, 0)),
            (_, 2) => Expression::Conditional(Box::new([
                self.condition(0),
                self.expression(wanted, inner),
                self.expression(wanted, inner),
            ])),
            (Type::Number, 3) => Expression::Display(Box::new(self.expression(wanted, inner))),
            (Type::Number, 4) => Expression::Minus(Box::new(self.expression(wanted, inner))),
            (Type::Number, 5 | 6) => {
                let operator = self.random.choice(["+", "-", "*"]).unwrap();
                self.on_numbers(operator, inner)
            }
            (Type::Number, _) => self.call(Type::Function, Type::Number, inner),
            (Type::Function, 3 | 4) => self.call(Type::Wrapper, Type::Function, inner),
            (_, 5) => Expression::ThroughPair(Box::new(self.expression(wanted, inner))),
            _ => self.literal(wanted, inner),
        }
    }

    fn call(&mut self, callee: Type, argument: Type, depth: u32) -> Expression {
        let callee = self
            .name(callee)
            .filter(|_| self.random.u8(..4) > 0)
            .unwrap_or_else(|| self.expression(callee, depth));
        Expression::Call(Box::new([callee, self.expression(argument, depth)]))
    }

    fn name(&mut self, wanted: Type) -> Option<Expression> {
        let is_ready = |name| {
            self.scope.iter().rfind(|(other, _)| *other == name).is_some_and(|(_, ready)| *ready)
        };
        let too_early = self.random.u8(..60) == 0;
        let names = self
            .scope
            .iter()
            .map(|(name, _)| *name)
            .filter(|name| type_of(name) == wanted && (too_early || is_ready(*name)));
        self.random.choice(names.collect::<Vec<_>>()).map(Expression::Name)
    }

    fn literal(&mut self, wanted: Type, depth: u32) -> Expression {
        let (parameters, result) = match wanted {
            Type::Number => return Expression::Number(self.random.u8(..6).into()),
            Type::Function => (NUMBERS, Type::Number),
            Type::Wrapper => (FUNCTIONS, Type::Function),
        };
        let (parameter, outer) = (self.random.choice(parameters).unwrap(), self.scope.clone());
        // Inside a function, a name that is declared later may be used.
        self.scope.iter_mut().for_each(|(_, ready)| *ready |= self.random.bool());
        self.scope.push((parameter, true));
        let body = self.sequence(depth, Some(parameter), Some(result), Statement::Return);
        self.scope = outer;
        Expression::Lambda(parameter, body)
    }
}

/// The program with brackets around every operation, which owes nothing to the stepper's printer.
pub fn text(statements: &[Statement]) -> String {
    let line = |statement: &Statement| match statement {
        Statement::Constant(name, value) => format!("const {name} = {value};\n"),
        Statement::Function(name, parameter, body) => {
            format!("function {name}({parameter}) {{\n{}}}\n", text(body))
        }
        Statement::If(test, yes, no) => {
            format!("if ({test}) {{\n{}}} else {{\n{}}}\n", text(yes), text(no))
        }
        Statement::Block(body) => format!("{{\n{}}}\n", text(body)),
        Statement::Return(value) => format!("return {value};\n"),
        Statement::Expression(value) => format!("{value};\n"),
    };
    statements.iter().map(line).collect()
}

impl std::fmt::Display for Expression {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Expression::Number(number) => write!(f, "{number}"),
            Expression::Name(name) => write!(f, "{name}"),
            Expression::Minus(operand) => write!(f, "(-{operand})"),
            Expression::Binary(operator, operands) => {
                write!(f, "({} {operator} {})", operands[0], operands[1])
            }
            Expression::Conditional(parts) => {
                write!(f, "({} ? {} : {})", parts[0], parts[1], parts[2])
            }
            Expression::Lambda(parameter, body) => match &body[..] {
                [Statement::Return(value)] => write!(f, "({parameter} => {value})"),
                _ => write!(f, "({parameter} => {{\n{}}})", text(body)),
            },
            Expression::Call(parts) => write!(f, "{}({})", parts[0], parts[1]),
            Expression::Display(value) => write!(f, "display({value})"),
            Expression::ThroughPair(value) => write!(f, "tail(pair(0, {value}))"),
        }
    }
}
