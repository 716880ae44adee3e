//! A glTF file's JSON, cut down to what places a mesh. The `gltf` crate refuses some valid files, for parts that play no role here.

use crate::io::scene::json::parse_json;
use crate::io::{Fault, text};
use gltf::json::Root;
use serde_json::{Map, Value, json};

/// Each list that is needed, with the fields of its entries that are.
const NEEDED: [(&str, &[&str]); 7] = [
    ("scenes", &["name", "nodes"]),
    ("nodes", &["children", "matrix", "rotation", "scale", "translation", "mesh", "skin"]),
    ("meshes", &["primitives"]),
    ("skins", &["joints", "inverseBindMatrices"]),
    ("accessors", &["bufferView", "byteOffset", "componentType", "count", "type", "normalized", "sparse"]),
    ("bufferViews", &["buffer", "byteLength", "byteOffset", "byteStride"]),
    ("buffers", &["byteLength", "uri"]),
];
const COMPRESSIONS: [&str; 3] = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

pub struct Document {
    pub root: Root,
    /// What else the file holds, for the user to be told.
    pub unused: Vec<String>,
    /// One that some mesh cannot be read without.
    pub compression: Option<&'static str>,
}

impl Document {
    pub fn read(text: &str) -> Result<Self, Fault> {
        let mut file: Map<String, Value> = parse_json(text)?;
        if !file.contains_key("asset") {
            return Err(Fault::new("it has no field \"asset\", so it is not glTF"));
        }
        let list = |key: &str| file.get(key).and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        let compression = COMPRESSIONS.into_iter().find(|name| list("extensionsRequired").contains(&json!(name)));
        let mut primitives = list("meshes").iter().filter_map(|mesh| mesh["primitives"].as_array()).flatten();
        let has_morphs = primitives.any(|primitive| primitive.get("targets").is_some());
        let kinds = ["materials", "animations", "cameras"].into_iter().filter(|key| !list(key).is_empty());
        let extensions =
            list("extensionsUsed").iter().filter_map(Value::as_str).filter(|&name| name != "KHR_mesh_quantization");
        let named = kinds.chain(has_morphs.then_some("morph targets")).map(str::to_owned);
        let unused = named.chain(extensions.map(text::quoted)).collect();

        let mut needed = json!({ "asset": { "version": "2.0" }, "scene": file.remove("scene") });
        for (key, fields) in NEEDED {
            needed[key] = file.remove(key).unwrap_or_else(|| json!([]));
            entries(&mut needed[key]).for_each(|entry| entry.retain(|field, _| fields.contains(&field.as_str())));
        }
        entries(&mut needed["scenes"]).for_each(|scene| _ = scene.entry("nodes").or_insert(json!([])));
        for primitive in entries(&mut needed["meshes"]).filter_map(|mesh| mesh.get_mut("primitives")).flat_map(entries)
        {
            primitive.retain(|field, _| ["attributes", "indices", "mode"].contains(&field.as_str()));
        }
        make_whole(&mut needed);
        let root = serde_path_to_error::deserialize(needed).map_err(Fault::new)?;
        Ok(Self { root, unused, compression })
    }
}

fn entries(list: &mut Value) -> impl Iterator<Item = &mut Map<String, Value>> {
    list.as_array_mut().into_iter().flatten().filter_map(Value::as_object_mut)
}

/// glTF lets an integer be written as 4.0.
fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(fields) => fields.values_mut().for_each(make_whole),
        _ => {
            if let Some(whole) = value.as_f64().filter(|&number| f64::from(number as u32) == number) {
                *value = json!(whole as u32);
            }
        }
    }
}
