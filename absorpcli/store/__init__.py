"""Files in known formats, and writes that are never half done."""
