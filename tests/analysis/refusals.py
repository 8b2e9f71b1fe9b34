"""Bad models, and the one problem that each should give."""

import pytest

from interlocking.errors import InputError


def saved(folder, text, name="model.yaml", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def refusal(work, *arguments, **options):
    """The line and the words of the only problem."""
    with pytest.raises(InputError) as raised:
        work(*arguments, **options)
    (problem,) = raised.value.problems
    assert problem.mend
    return problem.line, f"{problem.cause}. {problem.mend}"
