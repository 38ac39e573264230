"""From text, files and lists to a Trace. Start at `load.py`.

`files.py` takes a file through these steps:

    chunks.py    unpacks and decodes it, and cuts it into chunks of whole lines
    detect.py    looks at the first lines and chooses a reader
    typed/, tables/, addresses/    the readers, which find the references in each chunk
    builder.py   applies the page size, --only, --skip and --limit, and numbers the pages

No reader guesses in silence. Where a source could be meant another way, the result carries a
notice that names the flag for that way.
"""
