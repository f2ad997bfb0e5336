//! Integer and floating-point literals (GLSL 4.60 §4.1.3, §4.1.4).

use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::{Feature, FeatureSet, Language};
use crate::glsl::token::integer_parts;
use crate::glsl::tree::Value;

/// The value, perhaps with a warning.
pub fn number(text: &str, language: &Language) -> Result<(Value, Option<Diagnostic>), Box<Diagnostic>> {
    if let [digit @ b'0'..=b'9'] = *text.as_bytes() {
        return Ok((Value::Int((digit - b'0').into()), None));
    }
    let (value, suffix, feature) = match integer_parts(text) {
        Some((digits, base, unsigned)) => {
            let bits = match u64::from_str_radix(digits, base).unwrap_or(u64::MAX) {
                wide if wide > u32::MAX.into() && language.has(Feature::Integers) => {
                    return Err(Diagnostic::error(format!("`{text:.64}` does not fit in 32 bits")).into());
                }
                wide => wide as u32,
            };
            if unsigned {
                (Value::Uint(bits), "u", Feature::Integers)
            } else {
                (Value::Int(bits as i32), "", Feature::Always)
            }
        }
        None if let Some((digits, base, unsigned)) = int64_parts(text) => {
            let bits = u64::from_str_radix(digits, base)
                .map_err(|_| Diagnostic::error(format!("`{text:.64}` does not fit in 64 bits")))?;
            if unsigned {
                (Value::Uint64(bits), "ul", Feature::Int64)
            } else {
                (Value::Int64(bits.cast_signed()), "l", Feature::Int64)
            }
        }
        None => floating(text).ok_or_else(|| Diagnostic::error(format!("`{text:.64}` is not a number")))?,
    };
    if language.has(feature) {
        return Ok((value, None));
    }
    let error = Diagnostic::error(format!("the suffix `{suffix}` is not available in {}", language.version));
    let error = error.help(language.how_to_get(FeatureSet::of(&[feature])));
    // Desktop drivers take `1.0f` in GLSL 1.10, and shaders depend on it.
    if suffix == "f" && !language.is_es() { Ok((value, Some(error.into_warning()))) } else { Err(error.into()) }
}

/// As [`integer_parts`], for the suffixes `l`, `L`, `ul` and `UL`.
fn int64_parts(text: &str) -> Option<(&str, u32, bool)> {
    integer_parts(text.strip_suffix(['l', 'L'])?).filter(|_| !text.ends_with("uL") && !text.ends_with("Ul"))
}

fn floating(text: &str) -> Option<(Value, &'static str, Feature)> {
    if !text.contains(['.', 'e', 'E']) {
        None
    } else if let Some(digits) = text.strip_suffix("lf").or_else(|| text.strip_suffix("LF")) {
        Some((Value::Double(digits.parse().ok()?), "lf", Feature::Doubles))
    } else if let Some(digits) = text.strip_suffix(['f', 'F']) {
        Some((Value::Float(digits.parse().ok()?), "f", Feature::Glsl120))
    } else {
        Some((Value::Float(text.parse().ok()?), "", Feature::Always))
    }
}
