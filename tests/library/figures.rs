//! The paper's figures.

use crate::command_line::{assert_refused, run};
use crate::support::{scenario, study};
use heteroclinic::{Figure, Progress};
use tempfile::TempDir;

fn svg(name: &str, settings: &str) -> Result<String, heteroclinic::Error> {
    name.parse::<Figure>()?.svg(&mut study(), &scenario(settings), &Progress::default())
}

#[test]
fn every_figure_is_drawn_in_letters_that_its_font_has() {
    let mut options = resvg::usvg::Options::default();
    options.fontdb_mut().load_font_data(Figure::font().to_vec());
    for figure in Figure::ALL.iter().chain(&Figure::FURTHER[..1]) {
        let svg = svg(figure.name(), "energy -1.5844 order 15 mesh-points 3000").unwrap();
        assert!(svg.matches("<text").count() > 10 && !svg.contains("NaN\n"), "{}", figure.name());
        for node in resvg::usvg::Tree::from_str(&svg, &options).unwrap().root().children() {
            let resvg::usvg::Node::Text(text) = node else { continue };
            let missing =
                text.layouted().iter().flat_map(|span| &span.positioned_glyphs).find(|glyph| glyph.id.0 == 0);
            assert_eq!(missing.map(|glyph| &glyph.text), None, "in {}", figure.name());
        }
    }
}

#[test]
fn what_concerns_l1_alone_is_drawn_below_l2s_energy() {
    for name in ["portrait", "slice", "error-map"] {
        assert!(svg(name, "energy -1.59 order 12").unwrap().contains("L1"));
    }
    assert!(svg("sphere", "energy -1.59").unwrap_err().to_string().contains("neck at L2 is closed"));
    assert!(
        svg("closest", "energy -1.5765 crossings 1").unwrap_err().to_string().contains("nothing to draw")
    );
}

#[test]
fn the_command_writes_either_kind_of_file_and_refuses_mistakes_at_once() {
    let folder = TempDir::new().unwrap();
    assert_refused(
        folder.path(),
        "figure tube --output a.svg",
        "figure \"tube\" is unknown: it must be one of libration-points",
    );
    assert_refused(folder.path(), "figure tubes --output a.pdf", "must end in .svg or .png");
    assert_refused(folder.path(), "figure tubes --output nowhere/a.svg", "cannot write");
    assert_refused(folder.path(), "figure grid --color red --output a.svg", "z-amplitude");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);

    assert_eq!(run(folder.path(), "figure --list").stdout.lines().count(), 16);
    for (file, start) in [("a.svg", &b"<svg"[..]), ("a.PNG", b"\x89PNG")] {
        assert_eq!(run(folder.path(), &format!("figure eigenvectors --output {file}")).code, 0);
        assert!(std::fs::read(folder.path().join(file)).unwrap().starts_with(start));
    }
}
