//! Reads tokens as the parser asks for them, since `1D`, `1.` and `1..2` start alike.

pub struct Error {
    /// In bytes from the start of the text.
    pub position: usize,
    pub message: String,
}

pub type Parsed<T = ()> = Result<T, Error>;

/// The most of a word that a message repeats.
const QUOTED_BYTES: usize = 64;

pub fn quoted(word: &str) -> String {
    format!("`{}`", &word[..word.len().min(QUOTED_BYTES)])
}

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a [u8],
    /// Always at a token, or at the end.
    pub position: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], start: usize) -> Self {
        let mut scanner = Self { text, position: 0 };
        scanner.advance(start);
        scanner
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.position..]
    }

    /// The length of the run of such bytes that starts `from` bytes ahead.
    fn run(&self, from: usize, belongs: impl Fn(&u8) -> bool) -> usize {
        self.rest().iter().skip(from).take_while(|byte| belongs(byte)).count()
    }

    /// The next bytes, which the caller has found to be ASCII.
    fn ahead(&self, length: usize) -> &'a str {
        str::from_utf8(&self.rest()[..length]).unwrap_or_default()
    }

    fn advance(&mut self, length: usize) {
        self.position += length;
        loop {
            self.position += self.run(0, |byte| b" \t\r\n".contains(byte));
            if !self.is_at("#") {
                return;
            }
            self.position += self.run(0, |byte| !b"\r\n".contains(byte));
        }
    }

    pub fn error_at(&self, position: usize, cause: impl std::fmt::Display) -> Error {
        let lines = || self.text[..position].rsplit(|&byte| byte == b'\n');
        let (line, column) = (lines().count(), lines().next().map_or(0, <[u8]>::len) + 1);
        Error { position, message: format!("line {line}, column {column}: {cause}") }
    }

    pub fn expected(&self, wanted: impl std::fmt::Display) -> Error {
        let found = match (self.word(), self.rest().first()) {
            (_, None) => "the end of the text".into(),
            ("", Some(byte)) => format!("`{}`", byte.escape_ascii()),
            (word, _) => quoted(word),
        };
        self.error_at(self.position, format_args!("expected {wanted}, found {found}"))
    }

    pub fn is_at(&self, mark: &str) -> bool {
        self.rest().starts_with(mark.as_bytes())
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        let found = self.is_at(mark);
        if found {
            self.advance(mark.len());
        }
        found
    }

    pub fn expect(&mut self, mark: &str) -> Parsed {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(quoted(mark))) }
    }

    /// The letters and digits that come next, which may be none.
    pub fn word(&self) -> &'a str {
        self.ahead(self.run(0, |byte| byte.is_ascii_alphanumeric() || b"_$".contains(byte)))
    }

    pub fn skip_word(&mut self) {
        self.advance(self.word().len());
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    /// Takes the next word, if `meaning` knows it.
    pub fn known_word<T>(&mut self, wanted: &str, meaning: impl FnOnce(&'a str) -> Option<T>) -> Parsed<T> {
        let meaning = meaning(self.word()).ok_or_else(|| self.expected(wanted))?;
        self.skip_word();
        Ok(meaning)
    }

    /// Takes a dot and a name, if both come next.
    pub fn eat_member(&mut self, name: &str) -> bool {
        let mut after = *self;
        let found = after.eat(".") && after.eat_word(name);
        if found {
            *self = after;
        }
        found
    }

    pub fn optional_member<T: Copy>(&mut self, members: &[(&str, T)]) -> Option<T> {
        members.iter().find(|(name, _)| self.eat_member(name)).map(|&(_, meaning)| meaning)
    }

    pub fn member<T: Copy>(&mut self, wanted: &str, members: &[(&str, T)]) -> Parsed<T> {
        self.optional_member(members).ok_or_else(|| self.bad_member(wanted))
    }

    pub fn bad_member(mut self, wanted: &str) -> Error {
        self.expect(".").err().unwrap_or_else(|| self.expected(wanted))
    }

    pub fn is_at_digit(&self) -> bool {
        self.rest().first().is_some_and(u8::is_ascii_digit)
    }

    /// An integer below `end`.
    pub fn integer(&mut self, end: u32) -> Parsed<usize> {
        let digits = self.ahead(self.run(0, u8::is_ascii_digit));
        let value = digits.parse().ok().filter(|&value| value < end as usize);
        let value = value.ok_or_else(|| self.expected(format_args!("an integer from 0 to {}", end - 1)))?;
        self.advance(digits.len());
        Ok(value)
    }

    pub fn index(&mut self, end: u32) -> Parsed<usize> {
        self.expect("[")?;
        let index = self.integer(end)?;
        self.expect("]").map(|()| index)
    }

    pub fn optional_index(&mut self, end: u32) -> Parsed<usize> {
        if self.is_at("[") { self.index(end) } else { Ok(0) }
    }

    /// Whether an optional sign is a minus.
    pub fn is_negated(&mut self) -> bool {
        !self.eat("+") && self.eat("-")
    }

    /// A number without a sign. One that no float can hold becomes the largest.
    pub fn float(&mut self) -> Parsed<f32> {
        let is_among = |at: usize, bytes: &[u8]| self.rest().get(at).is_some_and(|byte| bytes.contains(byte));
        let mut length = self.run(0, u8::is_ascii_digit);
        if is_among(length, b".") {
            length += 1 + self.run(length + 1, u8::is_ascii_digit);
        }
        if is_among(length, b"eE") {
            length += 1 + usize::from(is_among(length + 1, b"+-"));
            length += self.run(length, u8::is_ascii_digit);
        }
        let value: f32 = self.ahead(length).parse().map_err(|_| self.expected("a number"))?;
        self.advance(length);
        Ok(value.min(f32::MAX))
    }
}
