"""The freedoms that the standards leave. The subject is correct with any of them switched on."""

VARIANTS = {
    # Finding frames
    "third-sync-step": "Checks the two bytes after a frame (18234-2 7.3.5 c)",
    "third-sync-step-waits": "The same, and keeps waiting for them when the input ends",
    "cut-frame-searched": "Looks for frames inside one that the input cuts short",
    "cut-frame-salvaged": "Delivers the whole component frames of one that is cut short",
    "no-zlib": "Takes indicator 107 for an encryption like any other",
    # Damage
    "bad-header-ends-multiplex": "Drops the rest of the multiplex after a bad component header",
    "bad-header-searched": "Searches for the next good component header, byte by byte",
    "damage-drops-component": "Drops only a malformed sub-component, and keeps its message",
    "damage-drops-component-frame": "Drops the component frame around a malformed message",
    "damage-drops-frame": "Drops the transport frame around any damage",
    "damage-refuses-input": "Refuses the whole input for any damage or garbage",
    "messages-by-count": "Reads as many messages as the count says, not to the end of the data",
    "values-checked": "Takes bad ranges, counts, text, order and duplicates for damage",
    "last-duplicate-wins": "Keeps the last of a component that may occur once, not the first",
    # Service information
    "early-frames-held": "Holds back component frames until the first GST1 comes",
    "sni-read-first": "Reads the SNI of a multiplex before its other component frames",
    "gst1-by-version": "Heeds a GST1 only when its version differs (18234-3 9.2.1.6)",
    "major-version-checked": "Skips components of another major version (18234-3 9.2.8)",
    "two-character-tables": "Has only ISO 8859-1 and UTF-8, and says so",
    # What is reported
    "defaults-filled-in": "Reports the default of an absent attribute",
    "unassigned-codes-null": "Reports an unassigned table code as null",
    "ignores-what-it-may": "Leaves out what decoders ignore (18234-7 7.2.3.2.1, 18234-5 8.9.3)",
    "repeats-reported-once": "Decodes each version of a message only once (18234-7 7.2)",
    # Encoding
    "writes-components-reversed": "Sends unordered components in the opposite order",
    "writes-full-selectors": "Keeps the selector bytes that have no bit set",
    "writes-wide-lengths": "Sends each component length in three bytes",
    "writes-empty-lists": "Sends an absent list with a count of zero",
    "writes-padding": "Puts padding after each frame",
    "writes-bare-cancellation": "Sends a PTI cancellation with length 0, not 1",
    "writes-byte-order-mark": "Sends UTF-16 and UTF-32 little-endian, behind a mark",
    "writes-zlib-stored": "Sends zlib's stored blocks",
    # Message management
    "same-version-replaces": "Takes the content of a repeated version anew",
    "same-version-ignored": "Does not read even the container of a repeated version (18234-7 7.2)",
    "cancellations-forgotten": "Keeps no trace of a message that its container cancelled",
    "any-version-cancels": "Heeds a cancelFlag whatever its version",
    "expired-versions-remembered": "Compares versions with a message that has expired",
    "pti-deleted-at-expiry": "Deletes a PTI message at its expiry time, not a second later",
    "reset-acts-once": "Applies a component reset only to what has come before it",
    "reset-by-arrival": "Dates by their arrival PKI messages, and PTI ones that have no date",
    "parts-merged-by-id": "Merges parts in the order of their ids, not of their arrival",
    "unlisted-parts-merged": "Merges a part that the master's directory lacks",
    "attribute-update-adds": "Adds the components of an attribute update that match nothing",
}
