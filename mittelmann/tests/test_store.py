import bz2
import gzip
import os
import shutil
import unittest
from unittest import mock

from lpbench.catalog import Entry
from lpbench.models import Store

from .support import MPS, Case

# Called as `emps` is, and in C as old, but it only turns lower case into upper.
EXPANDER = b"""#include <ctype.h>
#include <stdio.h>
main(argc, argv) char **argv; {
    FILE *in = fopen(argv[1], "r");
    int c;
    while ((c = getc(in)) != EOF) putchar(toupper(c));
    return 0;
}
"""
needs_compiler = unittest.skipUnless(shutil.which("cc"), "no C compiler")


class StoreTest(Case):
    def setUp(self) -> None:
        super().setUp()
        self.server = self.serve()
        self.store = Store(self.folder, None, self.server.offer("emps.c", EXPANDER))

    def entry(self, name: str, packing: str, content: bytes) -> Entry:
        return Entry(name, "set", packing, self.server.offer(name, content))

    def assert_fetched_once(self, entries: list[Entry], requests: list[str]) -> None:
        self.assertTrue(self.store.fetch_missing(entries), self.stderr.getvalue())
        self.assertTrue(self.store.fetch_missing(entries))
        self.assertEqual([self.store.model(entry).path.read_bytes() for entry in entries], [MPS] * len(entries))
        self.assertEqual([name for name, _ in self.server.requests], requests)

    def test_each_compression_yields_plain_mps(self) -> None:
        packed = {"none": MPS, "gzip": gzip.compress(MPS), "bzip2": bz2.compress(MPS)}
        self.assert_fetched_once([self.entry(kind, kind, content) for kind, content in packed.items()], list(packed))
        self.assertEqual(list((self.folder / "downloads").iterdir()), [])

    @needs_compiler
    def test_the_expander_is_built_once_and_applied(self) -> None:
        entries = [self.entry("a", "bzip2+emps", bz2.compress(MPS.lower())), self.entry("b", "emps", MPS.lower())]
        self.assert_fetched_once(entries, ["emps.c", "a", "b"])

    @needs_compiler
    def test_a_source_that_does_not_compile_is_tried_once(self) -> None:
        self.server.offer("emps.c", b"<html>Moved</html>")
        self.assertFalse(self.store.fetch_missing([self.entry(name, "emps", MPS) for name in "ab"]))
        self.assertEqual(self.stderr.getvalue().count("does not compile"), 2)
        self.assertEqual(self.server.requests, [("emps.c", None)])

    def test_a_missing_compiler_is_named(self) -> None:
        with mock.patch.dict(os.environ, CC=str(self.folder / "absent")):
            self.assertFalse(self.store.fetch_missing([self.entry("a", "emps", MPS)]))
        self.assertIn("needs a C compiler", self.stderr.getvalue())

    def test_the_expander_has_no_address_outside_the_list(self) -> None:
        self.assertFalse(Store(self.folder, None, None).fetch_missing([self.entry("a", "emps", MPS)]))
        self.assertIn("pass --emps", self.stderr.getvalue())
        self.assertEqual(self.server.requests, [])

    def test_a_failing_expander_leaves_no_model_and_keeps_the_download(self) -> None:
        entry = self.entry("a", "emps", MPS)
        store = Store(self.folder, self.script("broken", "echo ENDATA; echo bad checksum >&2; exit 1"), None)
        self.assertFalse(store.fetch_missing([entry]))
        self.assertIn("emps failed: bad checksum", self.stderr.getvalue())
        self.store = Store(self.folder, self.script("sound", 'cat "$1"'), None)
        self.assert_fetched_once([entry], ["a"])

    def test_damaged_files_are_dropped_and_the_rest_go_on(self) -> None:
        entries = [
            self.entry("cut", "bzip2", bz2.compress(MPS)[:-9]),
            self.entry("page", "gzip", b"<html>Moved</html>"),
            self.entry("half", "gzip", gzip.compress(MPS[:100])),
            self.entry("sound", "none", MPS),
        ]
        self.assertFalse(self.store.fetch_missing(entries))
        self.assertEqual([path.name for path in self.folder.rglob("*") if path.is_file()], ["sound.mps"])
        self.assertEqual(self.stderr.getvalue().count("error: "), 3)
