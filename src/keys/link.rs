//! Reads the scenario of a link, the part of the page's address after `#`.

use super::key::KeyGroup;
use super::table::find;
use crate::error::{Result, require};
use crate::scenario::Scenario;
use crate::text::{quoted, word};

/// A link without the key `v` has this version.
const LINK_VERSION: &str = "1";

/// Common web servers take addresses of twice this length.
const MAX_LINK_CHARACTERS: usize = 4000;

impl Scenario {
    /// The scenario of a link, or of the part after its `#`; and the keys in it that are not a scenario's.
    pub fn from_link(link: &str) -> Result<(Self, Vec<String>)> {
        let length = link.chars().count();
        require!(
            length <= MAX_LINK_CHARACTERS,
            "the link has {length} characters, and may have at most 4,000"
        );
        let settings = link.split_once('#').map_or(link, |(_, settings)| settings);
        let mut settings: Vec<_> = form_urlencoded::parse(settings.as_bytes()).collect();
        // The points that it implies must not replace those that are given.
        settings.sort_by_key(|(name, _)| word(name) != "via");
        let mut scenario = Self::default();
        let mut others = Vec::new();
        for (name, typed) in settings {
            if word(&name) == "v" {
                require!(
                    typed.trim() == LINK_VERSION,
                    "the link has version {}, and this program reads version {LINK_VERSION}",
                    quoted(&typed)
                );
            } else if find(&name).is_some_and(|key| key.group == KeyGroup::Scenario) {
                scenario.set(&name, &typed)?;
            } else {
                others.push(name.into_owned());
            }
        }
        Ok((scenario, others))
    }
}
