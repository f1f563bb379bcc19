//! Functions on numbers. They follow JavaScript's `Math`, and `libm` makes them the same
//! everywhere.

use super::Native::{self, Any, One, Two};
use crate::engine::fault::Fallible;
use crate::engine::value::Value;
use crate::script::vocabulary::Builtin;

pub fn native(builtin: Builtin) -> Option<Native> {
    Some(match builtin {
        Builtin::Sum => One(|list| fold(list.list()?, 0.0, |a, b| a + b)),
        Builtin::Min => Any(|numbers| fold(numbers, f64::INFINITY, |a, b| -greater(-a, -b))),
        Builtin::Max => Any(|numbers| fold(numbers, f64::NEG_INFINITY, greater)),
        Builtin::Random => Any(|_| Ok(Value::Number(fastrand::f64()))),
        Builtin::Now => Any(|_| Ok(Value::Number(crate::platform::now()))),
        Builtin::Pow => Two(|x, y| Ok(Value::Number(power(x.number()?, y.number()?)))),
        Builtin::Hypot => {
            Two(|x, y| Ok(Value::Number(hypotenuse(x.number()?.abs(), y.number()?.abs()))))
        }
        Builtin::Atan2 => Two(|y, x| Ok(Value::Number(libm::atan2(y.number()?, x.number()?)))),
        _ => Native::Numeric(unary(builtin)?),
    })
}

fn fold(numbers: &[Value], start: f64, step: fn(f64, f64) -> f64) -> Fallible<Value> {
    numbers
        .iter()
        .try_fold(start, |so_far, number| Ok(step(so_far, number.number()?)))
        .map(Value::Number)
}

fn unary(builtin: Builtin) -> Option<fn(f64) -> f64> {
    Some(match builtin {
        Builtin::Abs => f64::abs,
        Builtin::Sign => |x| if x == 0.0 { x } else { x.signum() },
        Builtin::Floor => f64::floor,
        Builtin::Ceil => f64::ceil,
        // Halves go up, and a negative number that rounds to zero stays negative.
        Builtin::Round => {
            |x| (if x - x.floor() >= 0.5 { x.floor() + 1.0 } else { x.floor() }).copysign(x)
        }
        Builtin::Trunc => f64::trunc,
        Builtin::Fround => |x| f64::from(x as f32),
        Builtin::Sqrt => f64::sqrt,
        Builtin::Cbrt => libm::cbrt,
        // `libm` is one digit off here, which JavaScript engines correct.
        Builtin::Exp => |x| if x == 1.0 { std::f64::consts::E } else { libm::exp(x) },
        Builtin::Expm1 => libm::expm1,
        Builtin::Log => libm::log,
        Builtin::Log1p => libm::log1p,
        Builtin::Log2 => libm::log2,
        Builtin::Log10 => libm::log10,
        Builtin::Sin => libm::sin,
        Builtin::Cos => libm::cos,
        Builtin::Tan => libm::tan,
        Builtin::Asin => libm::asin,
        Builtin::Acos => libm::acos,
        Builtin::Atan => libm::atan,
        Builtin::Sinh => libm::sinh,
        Builtin::Cosh => libm::cosh,
        Builtin::Tanh => libm::tanh,
        Builtin::Asinh => libm::asinh,
        Builtin::Acosh => libm::acosh,
        Builtin::Atanh => libm::atanh,
        _ => return None,
    })
}

/// Gives the greater number as `Math.max` does: NaN if either is NaN, and 0 before -0.
fn greater(a: f64, b: f64) -> f64 {
    match a.is_nan() || b.is_nan() {
        true => f64::NAN,
        false => std::cmp::max_by(a, b, f64::total_cmp),
    }
}

/// Computes `Math.pow`, which unlike C's `pow` gives NaN for 1 to the power of infinity or NaN.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { libm::pow(base, exponent) }
}

/// Computes `Math.hypot`. Scaling by the longer side makes it round as JavaScript engines do.
fn hypotenuse(a: f64, b: f64) -> f64 {
    match a.max(b) {
        f64::INFINITY => f64::INFINITY,
        0.0 => a + b,
        longer => ((a / longer).powi(2) + (b / longer).powi(2)).sqrt() * longer,
    }
}
