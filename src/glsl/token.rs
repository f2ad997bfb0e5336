//! Tokens, as the preprocessor hands them to the parser.

use super::source::Span;
use super::symbol::{Symbol, Symbols};

macro_rules! token_kinds {
    ($($name:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            Name,
            /// Anything that starts like a number. The parser finds out whether it is one.
            Number,
            /// A character that GLSL does not have. It is an error only if it reaches the parser.
            Stray,
            Newline,
            End,
            /// In a macro's body, the parameter with the number [`Token::parameter`].
            Parameter,
            /// Among pending tokens, the end of the expansion of the macro [`Token::symbol`].
            MacroEnd,
            $($name,)*
        }

        impl Kind {
            pub const PUNCTUATORS: &[Self] = &[$(Self::$name,)*];

            /// The spelling of an operator or punctuator.
            pub fn text(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                    _ => "",
                }
            }
        }
    };
}

token_kinds! {
    LeftParen "(" RightParen ")" LeftBracket "[" RightBracket "]" LeftBrace "{" RightBrace "}"
    Dot "." Comma "," Colon ":" Semicolon ";" Question "?" Hash "#" HashHash "##"
    Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Bang "!" Tilde "~" PlusPlus "++" MinusMinus "--"
    Less "<" Greater ">" LessEqual "<=" GreaterEqual ">=" EqualEqual "==" BangEqual "!="
    Ampersand "&" Bar "|" Caret "^" And "&&" Or "||" Xor "^^" ShiftLeft "<<" ShiftRight ">>"
    Equal "=" PlusEqual "+=" MinusEqual "-=" StarEqual "*=" SlashEqual "/=" PercentEqual "%="
    AmpersandEqual "&=" BarEqual "|=" CaretEqual "^=" ShiftLeftEqual "<<=" ShiftRightEqual ">>="
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Set on a macro's name inside its own expansion, where it never expands again.
    pub painted: bool,
    pub parameter: u16,
    pub symbol: Symbol,
    /// For a token from a macro's body, the place where the macro is used.
    pub span: Span,
}

impl Token {
    #[inline]
    pub fn new(kind: Kind, symbol: Symbol, span: Span) -> Self {
        Self { kind, painted: false, parameter: 0, symbol, span }
    }

    pub fn text(self, symbols: &Symbols) -> &str {
        if matches!(self.kind, Kind::Name | Kind::Number | Kind::Stray) {
            symbols.text(self.symbol)
        } else {
            self.kind.text()
        }
    }

    /// The token as a message names it.
    pub fn describe(self, symbols: &Symbols) -> String {
        match self.kind {
            Kind::Newline => "the end of the line".to_owned(),
            Kind::End => "the end of the shader".to_owned(),
            Kind::Stray => self.text(symbols).to_owned(),
            _ => format!("`{:.64}`", self.text(symbols)),
        }
    }
}

impl Kind {
    /// How tightly a binary operator binds (GLSL 4.60 §5.1); 0 for any other token.
    #[inline]
    pub const fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::Bar => 4,
            Self::Caret => 5,
            Self::Ampersand => 6,
            Self::EqualEqual | Self::BangEqual => 7,
            Self::Less | Self::Greater | Self::LessEqual | Self::GreaterEqual => 8,
            Self::ShiftLeft | Self::ShiftRight => 9,
            Self::Plus | Self::Minus => 10,
            Self::Star | Self::Slash | Self::Percent => 11,
            _ => 0,
        }
    }
}

/// The digits and base of an integer literal, and whether it ends in `u`. `None` if the text is no integer.
pub fn integer_parts(text: &str) -> Option<(&str, u32, bool)> {
    let (digits, unsigned) = text.strip_suffix(['u', 'U']).map_or((text, false), |digits| (digits, true));
    let (digits, base) = match digits.as_bytes() {
        [b'0', b'x' | b'X', _, ..] => (&digits[2..], 16),
        [b'0', ..] => (digits, 8),
        _ => (digits, 10),
    };
    digits.bytes().all(|digit| char::from(digit).is_digit(base)).then_some((digits, base, unsigned))
}
