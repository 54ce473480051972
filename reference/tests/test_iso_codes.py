"""The tables of languages, countries and currencies against Debian's iso-codes.

The tables date from about 2006, so names and codes that have changed since are listed here.
"""
import json
import os
import re
import unittest
from pathlib import Path

ISO_CODES = Path("/usr/share/iso-codes/json")
TABLES = Path(os.environ["TPEG_SOURCE_DIR"], "reference/models/typ_tables.tpm")


def iso(standard):
    return json.loads((ISO_CODES / f"iso_{standard}.json").read_text("utf-8"))[standard]


def rows(table):
    """The word and the comment of each code but the unknown and the undefined one."""
    body = re.search(rf"^table {table} .*?^}}", TABLES.read_text("utf-8"), re.M | re.S)[0]
    found = re.findall(r'^ +(\d+) "(.*)"(?: +# (\w+))?$', body, re.M)
    return [(word, comment) for code, word, comment in found if 0 < int(code) < 255]


def words(*names):
    return set(re.findall(r"\w+", " ".join(names).casefold()))


def misnamed(table, standard, keys):
    """The two-letter codes whose name in our table has a word that iso-codes lacks."""
    known = {entry["alpha_2"]: words(*(entry.get(key, "") for key in keys))
             for entry in iso(standard) if "alpha_2" in entry}
    return {code for name, code in rows(table) if not words(name) <= known.get(code, set())}


@unittest.skipUnless(ISO_CODES.is_dir(), "needs the package iso-codes")
class IsoCodes(unittest.TestCase):
    def test_languages_have_the_names_of_their_codes(self):
        withdrawn, renamed = {"mo", "sh"}, {"gn", "rm", "rn"}
        self.assertEqual(misnamed("typ001", "639-2", ["name"]), withdrawn | renamed)

    def test_languages_are_all_there_in_the_order_of_their_codes(self):
        current = {entry["alpha_2"] for entry in iso("639-2") if "alpha_2" in entry}
        self.assertEqual([code for _, code in rows("typ001")], sorted(current | {"mo", "sh"}))

    def test_countries_have_the_names_of_their_codes(self):
        withdrawn, renamed = {"AN"}, {"CV", "LY", "MK", "PS", "SZ", "TR"}
        self.assertEqual(misnamed("typ005", "3166-1", ["name", "official_name"]),
                         withdrawn | renamed)

    def test_only_younger_countries_are_missing(self):
        missing = {entry["alpha_2"] for entry in iso("3166-1")}
        missing -= {code for _, code in rows("typ005")}
        self.assertEqual(missing, {"BL", "BQ", "CW", "MF", "SS", "SX"})

    def test_currencies_are_in_order_and_belong_to_iso_4217_or_to_a_country(self):
        ours = [word for word, _ in rows("typ003")]
        self.assertEqual(ours, sorted(ours))
        # A withdrawn currency still begins with the code of its country. Seborga is in no list.
        current = {entry["alpha_3"] for entry in iso("4217")}
        countries = {entry["alpha_2"] for entry in iso("3166-1") + iso("3166-3")}
        strangers = [code for code in ours if code not in current and code[:2] not in countries]
        self.assertEqual(strangers, ["SPL"])
