//! Names that the target language accepts.

use rustc_hash::FxHashSet;

use super::Language;

/// Of both languages, since one header may serve both, with the macros and names that compilers bring unasked.
const C_AND_CPP: &str = "\
    _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Countof _Decimal128 _Decimal32 _Decimal64 _Float128 _Float16 \
    _Float32 _Float32x _Float64 _Float64x _Generic _Imaginary _LP64 _Noreturn _Pragma _Static_assert _Thread_local \
    NULL alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await co_return \
    co_yield compl concept const const_cast consteval constexpr constinit continue contract_assert decltype default \
    delete do double dynamic_cast else enum errno explicit export extern false float for friend goto i386 if inline \
    int linux long main mutable namespace new noexcept not not_eq nullptr offsetof operator or or_eq private \
    protected public register reinterpret_cast requires restrict return short signed sizeof static static_assert \
    static_cast std struct switch template this thread_local throw true try typedef typeid typename typeof \
    typeof_unqual union unix unsigned using virtual void volatile while xor xor_eq";

/// With the names that the generated code itself relies on.
const RUST: &str = "\
    _ Self abstract as async await become box break const continue crate do dyn else enum extern f32 f64 false final \
    fn for gen i32 if impl in let loop macro match mod move mut override priv pub ref return self static struct \
    super trait true try type typeof u32 u8 unsafe unsized use usize virtual where while yield";

/// The families of names in `stddef.h` and `stdint.h`.
const C_TYPE_PREFIXES: [&str; 9] = ["int", "uint", "size", "ptrdiff", "wchar", "char", "max_align", "nullptr", "rsize"];
const C_MACRO_PREFIXES: [&str; 7] = ["INT", "UINT", "SIZE", "PTRDIFF", "WCHAR", "WINT", "SIG_ATOMIC"];
const C_MACRO_SUFFIXES: [&str; 3] = ["_MIN", "_MAX", "_WIDTH"];

pub struct Scope {
    language: Language,
    taken: FxHashSet<String>,
}

impl Scope {
    /// The names in `kept` are set aside for [`Self::keep`].
    pub fn new<'a>(language: Language, kept: impl IntoIterator<Item = &'a str>) -> Self {
        Self { language, taken: kept.into_iter().map(str::to_owned).collect() }
    }

    /// A name that was set aside, unless the language reserves it.
    pub fn keep(&mut self, name: &str) -> String {
        if self.is_reserved(name) { self.unique(name) } else { name.to_owned() }
    }

    /// A new name: a reserved one gains `_`, and a taken one `_2`, `_3` and so on.
    pub fn unique(&mut self, name: &str) -> String {
        let mut candidate = if self.is_reserved(name) { format!("{name}_") } else { name.to_owned() };
        let mut number = 1;
        while !self.taken.insert(candidate.clone()) {
            number += 1;
            candidate = format!("{name}_{number}");
        }
        candidate
    }

    fn is_reserved(&self, name: &str) -> bool {
        let listed = |words: &str| words.split(' ').any(|word| word == name);
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        if self.language == Language::Rust {
            return listed(RUST);
        }
        listed(C_AND_CPP)
            || name.starts_with("__")
            || name.ends_with("_t") && starts(&C_TYPE_PREFIXES)
            || C_MACRO_SUFFIXES.iter().any(|suffix| name.ends_with(suffix)) && starts(&C_MACRO_PREFIXES)
    }
}
