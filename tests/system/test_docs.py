"""The manual's links lead somewhere, and the README lists every page."""
import re
import unittest

from harness import SOURCE

README = SOURCE / "README.md"
PAGES = sorted(SOURCE.glob("docs/*.md"))


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def links(page):
    """Pairs of a file and an anchor, which may be empty."""
    targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in targets]


def anchors(page):
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)$", prose(page))}


class Manual(unittest.TestCase):
    def test_every_link_has_its_target(self):
        broken = [(page.name, path.name, anchor) for page in [README, *PAGES]
                  for path, anchor in links(page)
                  if not path.exists() or (anchor and anchor not in anchors(path))]
        self.assertEqual(broken, [])

    def test_the_readme_lists_every_page(self):
        self.assertEqual({path for path, _ in links(README) if path.suffix == ".md"}, set(PAGES))
