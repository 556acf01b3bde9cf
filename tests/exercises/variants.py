from epiworkbook.exercises import registry


def variants(id, count=40):
    """The workbook's own numbers and those of `count` students, without repeats, each with its question."""
    entry = registry.find(id)
    seen = []
    for drawn in [{}, *(entry.draw(f"seed {seed}") for seed in range(count))]:
        numbers = {**entry.defaults, **drawn}
        if numbers not in seen:
            seen.append(numbers)
            yield numbers, entry.question(numbers)
