"""How the archive stores a structure in one column: as JSON, compressed by zlib."""

from __future__ import annotations

import zlib
from typing import ClassVar, Self

from interlocking.link.node import Packed


class Damaged(Exception):
    """A row cannot be what was recorded."""


class Compressed(Packed):
    called: ClassVar[str] = "its data"  # in a complaint
    max_bytes: ClassVar[int] = 64_000_000  # unpacked

    def pack(self) -> bytes:
        return zlib.compress(self.model_dump_json(exclude_defaults=True).encode())

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        try:
            unpacker = zlib.decompressobj()
            text = unpacker.decompress(data, cls.max_bytes)
            if not unpacker.eof or unpacker.unused_data:
                raise Damaged(f"{cls.called} is cut short or too long")
            return cls.model_validate_json(text)
        except (zlib.error, TypeError, ValueError) as error:
            raise Damaged(f"{cls.called} cannot be read") from error
