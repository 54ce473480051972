"""What the tests of pages share: a browser, and the check that a page is quiet and offline."""
import json
import tempfile
import unittest
from pathlib import Path

from browser import CHROMIUM, Browser
from documents import tpegcheck


@unittest.skipUnless(CHROMIUM, "chromium is not installed")
class InBrowser(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, *documents, mode=(), width=1280):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        reports = [Path(folder.name, f"{i}.json") for i in range(len(documents))]
        for path, document in zip(reports, documents):
            path.write_text(json.dumps(document))
        self.path = Path(folder.name, "index.html")
        self.path.write_text(tpegcheck("report", "--format=html", *mode, *reports).stdout,
                             encoding="utf-8")
        self.browser.open(self.path, width)
        return self.browser

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        self.assertEqual(self.browser.seen("Log.entryAdded"), [])
        requests = self.browser.seen("Network.requestWillBeSent")
        self.assertEqual([r["request"]["url"].split("/")[-1] for r in requests], ["index.html"])
