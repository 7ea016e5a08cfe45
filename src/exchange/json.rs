//! The result file.

use crate::study::ConnectionSet;
use std::io::{self, Write};

impl ConnectionSet {
    /// Writes the result file, one connection to a line. Every number reads back exactly.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        let head = serde_json::to_string_pretty(&self.without_connections())?;
        write!(writer, "{}[", head.trim_end_matches(['[', ']', '\n', '}']))?;
        for (index, connection) in self.connections.iter().enumerate() {
            write!(writer, "{}\n    ", if index == 0 { "" } else { "," })?;
            serde_json::to_writer(&mut writer, connection)?;
        }
        writeln!(writer, "\n  ]\n}}")
    }
}
