"""Known defects of tpegcheck: faults whose first finding in a whole run names the wrong clause.

Each has the clause that is wrongly named. The right ones are in faults.py, and are never changed to
match a report. The tests fail on an entry that no longer holds.
"""

MISBLAMED = {
    "crc-not-inverted": "18234-2 7.2.4",
    "crc-byte-counter": "21219-22 PolygonLocationReference",
    "bitarray-from-lowest": "18234-7 7.2.3.1",
    "bitarray-eight-a-byte": "18234-7 7.2.4",
    "time-signed": "18234-7 B.4.2",
    "time-summer-offset": "18234-7 B.4.2",
    "float-little-endian": "18234-7 7.2.3.5",
    "sid-signed": "18234-3 10.6",
    "localised-long-as-short": "18234-7 7.2.3.5.1",
    "long-string-low-byte": "18234-3 10.5",
    "string-length-trusted": "18234-2 6.3.3.1",
    "sni-text-in-latin-1": "18234-2 A.2",
    "header-crc-past-short-frame": "18234-2 7.2.3",
    "field-length-signed": "18234-2 7.5.2",
    "always-compressed": "18234-2 7.2.4",
    "first-message-only": "18234-2 6.2.1",
    "bitswitch-as-bitarray": "18234-2 7.2.4",
    "scid-taken-for-aid": "18234-2 7.2.4",
    "component-length-one-byte": "18234-7 7.2.3.5.1",
    "toolkit-ids-leak": "18234-7 7.2.3.1",
    "boolean-takes-a-byte": "18234-7 A.4.1.5.1",
    "pti-cancel-needs-selector": "18234-5 7.4.1",
    "writes-no-continuation": "18234-7 7.2.4",
    "writes-sni-in-latin-1": "18234-2 A.2",
    "writes-zero-as-absent": "18234-5 8.7.5",
    "writes-children-as-attributes": "18234-7 7.2",
    "writes-sni-length-with-header": "18234-2 7.2.4",
    "writes-count-before-priority": "18234-2 7.2.4",
}
