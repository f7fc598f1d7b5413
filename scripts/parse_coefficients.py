"""Write coefficients/parsed.json, which spares every run the parsing of the YAML files beside it.

python scripts/parse_coefficients.py
"""

from absorpcli.store.package_data import parsed_files_text, shipped_path

if __name__ == "__main__":
    shipped_path("parsed", ".json").write_text(parsed_files_text())
