//! A glTF file's numbers. Every offset is checked here, since the `gltf` crate's own readers panic on a bad one.

use crate::io::disk::{MAX_BYTES, read_bytes};
use crate::io::mesh::polygons::check_declared;
use crate::io::source::Source;
use crate::io::{Fault, text};
use base64::Engine;
use gltf::json::accessor::ComponentType;
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index, Root, buffer};
use std::borrow::Cow;
use std::path::{Component, Path};

pub struct Buffers<'a> {
    root: &'a Root,
    /// A buffer that cannot be read is a fault only if a mesh needs it.
    contents: Vec<Result<Cow<'a, [u8]>, Fault>>,
}

/// Where some numbers lie.
struct Run {
    view: Index<buffer::View>,
    offset: u64,
    count: usize,
    width: usize,
    kind: ComponentType,
}

pub fn entry<'a, T>(list: &'a [T], index: Index<T>, name: &str) -> Result<&'a T, Fault> {
    list.get(index.value()).ok_or_else(|| Fault::new(format!("{name}[{}] does not exist", index.value())))
}

/// Data that is in the address itself, or in a file in the folder of the glTF file or below it. Nothing else is opened.
fn fetched(uri: &str, source: Source) -> Result<Vec<u8>, Fault> {
    if let Some(data) = uri.strip_prefix("data:") {
        let encoded = data.split_once(";base64,").map(|parts| parts.1.trim_end_matches('='));
        let decoded = encoded.and_then(|encoded| base64::engine::general_purpose::STANDARD_NO_PAD.decode(encoded).ok());
        return decoded.ok_or_else(|| Fault::new("its data is not base64"));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let is_beside = !name.contains(':')
        && Path::new(&*name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    match source.path.and_then(Path::parent).filter(|_| is_beside) {
        Some(folder) => {
            read_bytes(&folder.join(&*name)).map_err(|fault| Fault::new(format!("{}: {fault}", text::quoted(&name))))
        }
        None => Err(Fault::new(format!(
            "{} is not in the folder of this file; put it there, or export as GLB",
            text::quoted(&name)
        ))),
    }
}

impl<'a> Buffers<'a> {
    /// `chunk` is the binary part of a GLB file.
    pub fn new(root: &'a Root, chunk: Option<&'a [u8]>, source: Source) -> Self {
        let mut total = 0;
        let load = |(index, buffer): (usize, &buffer::Buffer)| {
            let bytes = match &buffer.uri {
                _ if total > MAX_BYTES => Err(Fault::new("together they are over the limit of 2 GiB")),
                Some(uri) => fetched(uri, source).map(Cow::Owned),
                None => chunk.filter(|_| index == 0).map(Cow::Borrowed).ok_or_else(|| Fault::new("it has no data")),
            };
            total += bytes.as_ref().map_or(0, |bytes| bytes.len() as u64);
            bytes.map_err(|fault| Fault::new(format!("buffers[{index}]: {fault}")))
        };
        Self { root, contents: root.buffers.iter().enumerate().map(load).collect() }
    }

    /// The numbers of an accessor that has `width` of them to an entry, and at most `room` entries.
    pub fn numbers(&self, index: Index<Accessor>, width: usize, room: usize) -> Result<Vec<f64>, Fault> {
        let accessor = entry(&self.root.accessors, index, "accessors")?;
        let fault = |cause: &str| Fault::new(format!("accessors[{}]: {cause}", index.value()));
        let (Checked::Valid(kind), Checked::Valid(shape)) = (&accessor.component_type, &accessor.type_) else {
            return Err(fault("its type is not known"));
        };
        if shape.multiplicity() != width {
            return Err(fault(&format!("it has {} numbers to an entry, not {width}", shape.multiplicity())));
        }
        let count = check_declared("entries", accessor.count.0, room).map_err(|cause| fault(&cause))?;
        let kind = kind.0;
        let offset = accessor.byte_offset.map_or(0, |offset| offset.0);
        let mut numbers = match accessor.buffer_view {
            Some(view) => self.run(Run { view, offset, count, width, kind })?,
            None if accessor.sparse.is_some() => vec![0.0; count * width],
            None => return Err(fault("it has no data")),
        };
        if let Some(sparse) = &accessor.sparse {
            let indices = &sparse.indices;
            let values = &sparse.values;
            let Checked::Valid(index_kind) = &indices.component_type else {
                return Err(fault("its type is not known"));
            };
            let count = check_declared("changes", sparse.count.0, count).map_err(|cause| fault(&cause))?;
            let places = self.run(Run {
                view: indices.buffer_view,
                offset: indices.byte_offset.0,
                count,
                width: 1,
                kind: index_kind.0,
            })?;
            let changes =
                self.run(Run { view: values.buffer_view, offset: values.byte_offset.0, count, width, kind })?;
            for (place, change) in places.into_iter().zip(changes.chunks_exact(width)) {
                let entry = numbers.chunks_exact_mut(width).nth(place as usize);
                entry.ok_or_else(|| fault("it changes an entry that it does not have"))?.copy_from_slice(change);
            }
        }
        if let Some(full) = full_scale(kind).filter(|_| accessor.normalized) {
            numbers.iter_mut().for_each(|number| *number = (*number / full).max(-1.0));
        }
        Ok(numbers)
    }

    fn run(&self, run: Run) -> Result<Vec<f64>, Fault> {
        let view = entry(&self.root.buffer_views, run.view, "bufferViews")?;
        entry(&self.root.buffers, view.buffer, "buffers")?;
        let buffer = self.contents[view.buffer.value()].as_ref().map_err(Fault::clone)?;
        let size = run.kind.size();
        let start = view.byte_offset.map_or(0, |offset| offset.0);
        let stride = view.byte_stride.map_or(0, |stride| stride.0).max(size * run.width);
        let numbers = || {
            let whole = buffer.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(view.byte_length.0).ok()?)?;
            let bytes = whole.get(usize::try_from(run.offset).ok()?..)?;
            let mut numbers = Vec::new();
            for index in 0..run.count {
                let entry = bytes.get(index.checked_mul(stride)?..)?.get(..size * run.width)?;
                numbers.extend(entry.chunks_exact(size).map(|bytes| number(run.kind, bytes)));
            }
            Some(numbers)
        };
        numbers().ok_or_else(|| Fault::new(format!("bufferViews[{}]: the data is cut short", run.view.value())))
    }
}

fn number(kind: ComponentType, bytes: &[u8]) -> f64 {
    let bits = bytes.iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
    match kind {
        ComponentType::I8 => (bits as i8).into(),
        ComponentType::I16 => (bits as i16).into(),
        ComponentType::U8 | ComponentType::U16 | ComponentType::U32 => bits.into(),
        ComponentType::F32 => f32::from_bits(bits).into(),
    }
}

/// What stands for 1, where whole numbers stand for fractions.
fn full_scale(kind: ComponentType) -> Option<f64> {
    match kind {
        ComponentType::I8 => Some(i8::MAX.into()),
        ComponentType::U8 => Some(u8::MAX.into()),
        ComponentType::I16 => Some(i16::MAX.into()),
        ComponentType::U16 => Some(u16::MAX.into()),
        ComponentType::U32 | ComponentType::F32 => None,
    }
}
