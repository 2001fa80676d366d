import zipfile

import pytest

from isobridge import InputError
from isobridge.inputs.archives import list_members
from isobridge.inputs.text import decode, read_bytes, read_text


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_text_is_alike_however_it_was_saved(encoding, ending):
    text = "Düzce in m/s²\n0.1\n"
    assert decode((text.replace("\n", ending) + "\x1a").encode(encoding), "f") == text


def test_binary_missing_and_oversized_files_are_refused(tmp_path):
    (tmp_path / "record.bin").write_bytes(b"PK\x03\x04\x00\x00\x08\x01")
    with pytest.raises(InputError, match="not a text file"):
        read_text(tmp_path / "record.bin")
    with pytest.raises(InputError, match=r"Did you mean 'record\.bin'"):
        read_text(tmp_path / "recrod.bin")
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(tmp_path / "record.bin", largest=4)


def test_an_archive_reads_as_a_folder_within_its_bounds(tmp_path):
    archive = tmp_path / "a.zip"
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as written:
        written.writestr("in/record.txt", "0" * 1000)
        written.writestr("../outside.txt", "1")
    assert list_members(archive) == [archive / "in/record.txt"]
    assert read_text(archive / "in/record.txt") == "0" * 1000
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(archive / "in/record.txt", largest=999)
    archive.write_bytes(archive.read_bytes()[:50])
    with pytest.raises(InputError, match="cannot be read as a ZIP"):
        list_members(archive)
