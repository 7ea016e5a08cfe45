//! The expansion file, which saves computing the series again.
//!
//! An [`Expansion`] goes out as bytes: a header, then one record for each order, each closed by a checksum.
//! [`ExpansionReader`] takes those bytes in pieces as a download brings them, and has a usable expansion of lower
//! order before the end. `docs/formats.md` gives the layout.

use super::Expansion;
use super::solver::Parameterization;
use crate::error::{Error, Result};
use crate::model::{Point, System};
use crate::series::{Degrees, Homogeneous};

const MAGIC: &[u8; 8] = b"HETEROCX";
const VERSION: u16 = 1;
/// The magic, the version, the point, the order and the mass ratio.
const HEADER_BYTES: usize = 20;
const CHECKSUM_BYTES: usize = 4;
/// Six of W and five of f.
const COMPONENTS: usize = 11;

impl Expansion {
    /// The contents of its file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(VERSION.to_le_bytes());
        bytes.push(match self.point {
            Point::L1 => 1,
            Point::L2 => 2,
        });
        bytes.push(self.order() as u8);
        bytes.extend(self.system.mass_ratio().to_le_bytes());
        let mut checksum = crc32fast::hash(&bytes);
        bytes.extend(checksum.to_le_bytes());
        for order in 1..=self.order() {
            let start = bytes.len();
            let terms = || self.series.components().map(|series| &series[order]);
            let blocks = || terms().flat_map(|terms| Degrees::of_order(order).map(|d| terms.block(d)));
            bytes.extend(blocks().map(|block| u8::from(!block.is_empty())));
            bytes.extend(blocks().flatten().flat_map(|term| term.to_le_bytes()));
            checksum = continued(checksum, &bytes[start..]);
            bytes.extend(checksum.to_le_bytes());
        }
        bytes
    }

    /// Reads a whole file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut reader = ExpansionReader::default();
        reader.push(bytes)?;
        reader.finish()
    }
}

/// Each checksum continues the one before, so records cannot be swapped with another file's.
fn continued(checksum: u32, bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(checksum);
    hasher.update(bytes);
    hasher.finalize()
}

/// Reads an expansion file as it arrives. What has come so far is an expansion of lower order.
#[derive(Debug, Default)]
pub struct ExpansionReader {
    unread: Vec<u8>,
    checksum: u32,
    declared_order: usize,
    expansion: Option<Expansion>,
}

impl ExpansionReader {
    /// Takes the next bytes of the file. It fails as soon as they show that the file is damaged.
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        let mut unread = std::mem::take(&mut self.unread);
        unread.extend(bytes);
        let mut rest = &unread[..];
        while let Some(length) = self.read_record(rest)? {
            rest = &rest[length + CHECKSUM_BYTES..];
        }
        self.unread = rest.to_vec();
        Ok(())
    }

    /// The orders that have arrived whole, once there are two.
    pub fn so_far(&self) -> Option<&Expansion> {
        self.expansion.as_ref().filter(|expansion| expansion.order() >= 2)
    }

    /// Ends the file. It is an error if that is short of the order in its header.
    pub fn finish(self) -> Result<Expansion> {
        let expansion = self.expansion.ok_or_else(|| damage("is cut off: it ends inside its header"))?;
        let (order, declared) = (expansion.order(), self.declared_order);
        if order != declared {
            return Err(damage(format!("is cut off: it ends after order {order} of {declared}")));
        }
        Ok(expansion)
    }

    /// The length of the record at the start of `bytes`, or `None` if it has not all arrived.
    fn read_record(&mut self, bytes: &[u8]) -> Result<Option<usize>> {
        match self.expansion.as_ref().map(Expansion::order) {
            None => self.read_header(bytes),
            Some(order) if order < self.declared_order => self.read_order(bytes, order + 1),
            Some(_) if bytes.is_empty() => Ok(None),
            Some(order) => Err(damage(format!("is altered: it goes on after its last order, {order}"))),
        }
    }

    fn read_header(&mut self, bytes: &[u8]) -> Result<Option<usize>> {
        if bytes.iter().zip(MAGIC).any(|(byte, expected)| byte != expected) {
            return Err(damage("is altered, or of another kind: it does not start with HETEROCX"));
        }
        let Some(&[.., v0, v1, point, order, m0, m1, m2, m3, m4, m5, m6, m7]) =
            self.verified(bytes, HEADER_BYTES, "its header")?
        else {
            return Ok(None);
        };
        let version = u16::from_le_bytes([v0, v1]);
        if version != VERSION {
            let what = format!("has format version {version}, and this program reads version {VERSION}");
            return Err(damage(what));
        }
        let invalid = |cause: Error| damage(format!("has a bad header: {cause}"));
        let point = match point {
            1 => Point::L1,
            2 => Point::L2,
            other => return Err(damage(format!("is of a point L{other}"))),
        };
        let system = match f64::from_le_bytes([m0, m1, m2, m3, m4, m5, m6, m7]) {
            0.0 => System::HILL,
            mass_ratio => System::with_mass_ratio(mass_ratio).map_err(invalid)?,
        };
        self.declared_order = order.into();
        Expansion::check_order(self.declared_order).map_err(invalid)?;
        self.expansion = Some(Expansion { system, point, series: Parameterization::constant() });
        Ok(Some(HEADER_BYTES))
    }

    fn read_order(&mut self, bytes: &[u8], order: usize) -> Result<Option<usize>> {
        let blocks: Vec<Degrees> = Degrees::of_order(order).collect();
        let Some(flags) = bytes.get(..COMPONENTS * blocks.len()) else { return Ok(None) };
        let size = |(&flag, block): (&u8, &Degrees)| if flag == 0 { 0 } else { block.size() };
        let sizes: Vec<usize> = flags.iter().zip(blocks.iter().cycle()).map(size).collect();
        let length = flags.len() + sizes.iter().sum::<usize>() * size_of::<f64>();
        let Some(record) = self.verified(bytes, length, &format!("order {order}"))? else { return Ok(None) };

        let mut terms = record[flags.len()..].as_chunks().0.iter().map(|&term| f64::from_le_bytes(term));
        let components = self.expansion.iter_mut().flat_map(|expansion| expansion.series.components_mut());
        for (series, sizes) in components.zip(sizes.chunks(blocks.len())) {
            let blocks = sizes.iter().map(|&size| terms.by_ref().take(size).collect());
            series.push(Homogeneous::from_blocks(order, blocks.collect()));
        }
        Ok(Some(length))
    }

    /// The first `length` bytes, once they and the checksum after them are there and agree.
    fn verified<'a>(&mut self, bytes: &'a [u8], length: usize, what: &str) -> Result<Option<&'a [u8]>> {
        let Some(stored) = bytes.get(length..length + CHECKSUM_BYTES) else { return Ok(None) };
        self.checksum = continued(self.checksum, &bytes[..length]);
        if stored != self.checksum.to_le_bytes() {
            return Err(damage(format!("is altered: the checksum of {what} does not match")));
        }
        Ok(Some(&bytes[..length]))
    }
}

fn damage(what: impl std::fmt::Display) -> Error {
    Error::File(format!("the expansion file {what}"))
}
