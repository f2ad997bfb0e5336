//! The JSON form, which `docs/reflection.schema.json` describes.

use super::{Error, Reflection};

impl Reflection {
    /// The versioned JSON form, indented. Needs the `json` feature.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("the records hold only strings, numbers and lists")
    }

    /// Reads what [`to_json`](Self::to_json) wrote, in this release or an earlier one. Needs the `json` feature.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        #[derive(serde::Deserialize)]
        struct Header {
            version: u32,
        }
        let malformed = |error| Error::new(format!("this is not a reflection in JSON: {error}"));
        match serde_json::from_str::<Header>(text).map_err(malformed)?.version {
            Self::VERSION => serde_json::from_str(text).map_err(malformed),
            other => Err(Error::new(format!("the JSON has version {other}; this release reads {}", Self::VERSION))),
        }
    }
}
