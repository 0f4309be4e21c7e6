//! The layering that `docs/architecture.md` describes.

use crate::support::native::source;
use std::collections::BTreeMap;
use std::path::Path;

const LAYERS: [&[&str]; 8] = [
    &["ffi", "api"],
    &["gnss"],
    &["steps"],
    &["solve"],
    &["fast"],
    &["problem"],
    &["search", "reduce"],
    &["linalg"],
];

/// Each module's path, such as `fast::small::band`, with the paths that it imports. Files of
/// unit tests may use any layer.
fn read_imports(folder: &Path, parent: &str, imports: &mut BTreeMap<String, Vec<String>>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = format!("{parent}{name}::").replace("mod::", "");
        if path.is_dir() {
            read_imports(&path, &module, imports);
        } else if path.extension().unwrap() == "rs" && name != "lib" && !name.ends_with("_tests") {
            let above = &module[..module.trim_end_matches(':').rfind(':').map_or(0, |end| end + 1)];
            let text = std::fs::read_to_string(&path)
                .unwrap()
                .replace("use super::", &format!("use crate::{above}"));
            let code = text.split("#[cfg(test)]").next().unwrap();
            let uses =
                code.split("use crate::").skip(1).map(|rest| rest.split(';').next().unwrap());
            let paths = uses.flat_map(|it| {
                let (stem, names) = it.split_once('{').unwrap_or(("", it));
                names.split([',', '}']).filter_map(move |name| {
                    Some(format!("{stem}{}::", name.split_whitespace().next()?))
                })
            });
            imports.insert(module, paths.collect());
        }
    }
}

#[test]
fn folders_use_only_those_below_and_no_imports_form_a_circle() {
    let mut imports = BTreeMap::new();
    read_imports(&source("src"), "", &mut imports);
    let folder = |path: &str| path.split(':').next().unwrap().to_owned();
    let layer = |path: &str| LAYERS.iter().position(|names| names.contains(&folder(path).as_str()));
    for (module, path) in
        imports.iter().flat_map(|(module, paths)| paths.iter().map(move |it| (module, it)))
    {
        let is_upwards = layer(module).zip(layer(path)).is_some_and(|(own, other)| other <= own);
        assert!(folder(module) == folder(path) || !is_upwards, "{module} uses {path}");
    }

    // Without a circle, there is always a module that imports none of the others left.
    let modules: Vec<String> = imports.keys().cloned().collect();
    let home = |path: &String| modules.iter().rfind(|module| path.starts_with(*module)).unwrap();
    while !imports.is_empty() {
        let is_leaf = |module: &&String| {
            imports[*module].iter().map(home).all(|it| it == *module || !imports.contains_key(it))
        };
        let leaf = imports
            .keys()
            .find(is_leaf)
            .unwrap_or_else(|| panic!("a circle in {:?}", imports.keys()))
            .clone();
        imports.remove(&leaf);
    }
}
