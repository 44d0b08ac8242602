"""Reading and writing formats. `registry` lists the readers, `reader` says what they offer, and `serialising`
lists the XML writers.

A format is a module or a package of its name. The rest is shared:

    decoding, codepages, limits       bytes to text, within limits
    xml*, markup, audience, jsontext  XML and JSON
    rows, workbook                    spreadsheets
    statements, describing            loosely stated fields to a record
    keywords, subdivisions, terms     the headings, types, languages and numbers in those fields
    period_*                          periods' dates, places and links, and periods as tables
"""
