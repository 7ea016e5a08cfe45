//! The part of a link that says what to compute.

use crate::error::{Error, Result, require};
use crate::study::Scenario;
use crate::study::text::{quoted, word};
use serde_json::Value;

/// A link without the key `v` has this version.
const VERSION: &str = "1";
const MAX_CHARACTERS: usize = 4000;

impl Scenario {
    /// What follows `index.html` in a link to this scenario, such as `#energy=-1.585&crossings=5`. Defaults are left out.
    pub fn link(&self) -> String {
        let [own, usual] =
            [self, &Self::default()].map(|scenario| serde_json::to_value(scenario).unwrap_or_default());
        let mut settings: Vec<_> = own
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, value)| usual.get(key) != Some(value))
            .collect();
        settings.sort_by_key(|&(key, _)| (!matches!(key.as_str(), "energy" | "jacobi"), key));
        let setting = |(key, value): (&String, &Value)| {
            format!(
                "{}={}",
                word(key),
                value.as_str().map_or_else(|| value.to_string().replace('+', ""), word)
            )
        };
        format!("#{}", settings.into_iter().map(setting).collect::<Vec<_>>().join("&"))
    }

    /// The scenario of a link, or of the part after its `#`; and the keys in it that are not a scenario's.
    pub fn from_link(link: &str) -> Result<(Self, Vec<String>)> {
        let length = link.chars().count();
        require!(length <= MAX_CHARACTERS, "the link has {length} characters, and may have at most 4,000");
        let (mut scenario, mut others) = (Self::default(), Vec::new());
        let settings = link.split_once('#').map_or(link, |(_, settings)| settings);
        for (key, text) in form_urlencoded::parse(settings.as_bytes()) {
            if word(&key) == "v" && text.trim() != VERSION {
                return Err(Error::Input(format!(
                    "the link has version {}, and this program reads version {VERSION}",
                    quoted(&text)
                )));
            }
            if word(&key) != "v" && !scenario.set_if_known(&key, &text)? {
                others.push(key.into_owned());
            }
        }
        Ok((scenario, others))
    }
}
