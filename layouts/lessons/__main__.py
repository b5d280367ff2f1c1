"""Checks every lesson, a teacher's own too: `python -m layouts.lessons`."""

import sys

from fishery_core.errors import FisheryError
from layouts.features.lessons.lesson import explanation, lesson_files, read_lesson


def main() -> int:
    failed = False
    for file in lesson_files():
        try:
            lesson = read_lesson(file)
            for step in lesson.steps:
                explanation(step, lesson.results(step))
            faults = [f"this claim is false: {claim}" for claim in lesson.false_claims()]
        except FisheryError as error:
            faults = [str(error)]
        print(f"{file.name}: {'; '.join(faults) or 'every claim holds'}")
        failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
