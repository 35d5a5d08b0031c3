"""`python -m docs.publish site` builds into docs/_build/html, and `badge` writes the README's."""

import argparse
import shutil

from docs.publish import KATEX, MODULES, ROOT, STATIC
from docs.publish.repository import find_repository, with_badge

BUILD = ROOT / "docs" / "_build"
SITE = BUILD / "html"


def _copy_assets() -> None:
    from gcmc_teach.explorer.scene_widget import SCRIPTS

    if missing := [n for n in ("katex", "pyodide", "highs") if not (MODULES / n).is_dir()]:
        raise SystemExit(f"{missing[0]} is missing. Run `npm install`, or build with `make site`.")
    static = SITE / "_static"
    shutil.copytree(SCRIPTS, static / "scene")
    (static / "katex" / "fonts").mkdir(parents=True)
    for file in [*KATEX.glob("katex.min.*"), *KATEX.glob("fonts/*.woff2")]:
        shutil.copy(file, static / "katex" / file.relative_to(KATEX))
    shutil.copy(KATEX.parent / "LICENSE", static / "katex")
    for file in [*STATIC.glob("*.js"), STATIC / "figure.css", STATIC / "site.css"]:
        text = file.read_text("utf-8").replace("../../../gcmc_teach/explorer/js/", "./scene/")
        (static / file.name).write_text(text, "utf-8")


def build_site() -> None:
    """Build everything. Any warning, and any broken link, is an error."""
    from sphinx.cmd.build import build_main

    from docs.publish.blocks import FIGURES, read_lesson
    from docs.publish.links import broken_links
    from docs.publish.pages import BOOK, Pages, sheet_file, slides_file
    from docs.publish.printing import write_book, write_sheet
    from docs.publish.python import write_python
    from docs.publish.running import store_explorers
    from docs.publish.slides import write_slides
    from gcmc_teach.syllabus import LESSONS

    source, repository = BUILD / "source", find_repository(ROOT)
    for folder in (SITE, source):
        shutil.rmtree(folder, ignore_errors=True)
    _copy_assets()
    write_python(SITE / "python", BUILD / "libraries")
    for lesson in LESSONS:
        store_explorers(lesson, SITE / FIGURES / lesson.stem)

    lessons = {lesson: read_lesson(lesson, SITE) for lesson in LESSONS}
    write_book(lessons, SITE, BOOK, repository)
    for lesson, passages in lessons.items():
        write_sheet(lesson, passages, SITE, sheet_file(lesson))
        write_slides(lesson, passages, SITE, slides_file(lesson))
    Pages(lessons, SITE, repository).write(source)
    folders = ["-c", STATIC.parent, "-d", source / "_doctrees", source, SITE]
    if build_main(["--quiet", "--fail-on-warning", *map(str, folders)]):
        raise SystemExit("Sphinx gave the warnings above.")
    if faults := broken_links(SITE):
        raise SystemExit("\n".join(["These links are broken, or fetch from outside:", *faults]))
    if not repository:
        print("The repository has no address on GitHub, so Binder and source links are left out.")
    print(f"To see the site: python -m http.server --bind 127.0.0.1 -d {SITE.relative_to(ROOT)}")


def write_badge() -> None:
    """Put the Binder badge for the repository's own address in the README."""
    if not (repository := find_repository(ROOT)):
        raise SystemExit("The remote `origin` is not on GitHub. Push the project there first.")
    readme = ROOT / "README.md"
    readme.write_text(with_badge(readme.read_text("utf-8"), repository), "utf-8", newline="\n")
    print(f"README.md now links to {repository.binder()}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m docs.publish", description=__doc__)
    parser.add_argument("what", choices=("site", "badge"))
    {"site": build_site, "badge": write_badge}[parser.parse_args().what]()
