"""Practice questions on what a reference costs: faults, the TLB, and translating an address.

Each `..._problem` words a question for given numbers, and the form beneath it draws them.
"""

from wstui.course.answer_types.notations import HEXADECIMAL, KIBIBYTES, MILLISECONDS, NANOSECONDS
from wstui.course.practice.exercise import Exercise, SampleString, require, spaced, word_problem
from wstui.course.practice.policies import fault_times
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.question import Slip
from wstui.policies.cost import Rates, Times
from wstui.state.policies_scene import PoliciesScene
from wstui.util.durations import MICROSECOND, MILLISECOND
from wstui.util.text import join_words

_MEMORY_TIMES = (50, 80, 100, 120, 150, 200, 250)
_MILLION = 10**6
_KIB = 1024
_WRONG_UNIT = "That takes 1 ms as 1,000 ns. A millisecond is 1,000,000 ns."


def _tidy(number: float) -> int | float:
    """Without rounding error, and whole if it can be, so that it must be given exactly."""
    number = round(number, 6)
    return int(number) if number == int(number) else number


def _written(number: float) -> str:
    return f"{_tidy(number):,}"


def _describe_times(memory: int, fault_ms: int) -> str:
    return (
        f"A reference takes {memory} ns if its page is in memory. A reference that faults takes "
        f"{fault_ms} ms in all."
    )


def access_time_problem(memory: int, fault_ms: int, one_in: int) -> Exercise:
    fault = fault_ms * MILLISECOND
    rates = Rates(faults=1 / one_in)
    terms = Times(memory, fault).terms(rates)
    answer = _tidy(sum(terms))
    in_microseconds = Times(memory, fault_ms * MICROSECOND).access_time(rates)
    return word_problem(
        f"{_describe_times(memory, fault_ms)} One in every {one_in:,} references causes a fault.",
        "What is the effective access time, the mean time of a reference, in ns?",
        answer,
        "With a fault rate p, it is (1 - p) × the memory time + p × the fault time.",
        f"Hits add {_written(terms.memory)} ns to the mean, and faults add {_written(fault)} ÷ "
        f"{one_in:,} = {_written(terms.faults)} ns. Together that is {_written(answer)} ns.",
        [
            Slip("hits left out", _tidy(terms.faults), "That is the faults' part. Add the hits'."),
            Slip("wrong unit", _tidy(in_microseconds), _WRONG_UNIT),
            Slip("not weighted", _tidy(memory + fault), "That is as if every reference faulted."),
        ],
        steps=(
            f"Use one unit. A fault takes {_written(fault)} ns, and its rate is 1/{one_in:,}.",
            f"Faults add {_written(terms.faults)} ns to the mean. Now add the hits' part.",
        ),
        # Some books add the whole memory time, which makes less difference than this.
        within=0.5,
        answer_type=NANOSECONDS,
    )


def access_time(rng: SeededRandom) -> Exercise:
    one_in = rng.pick((1000, 2000, 4000, 5000, 10_000, 20_000, 50_000))
    return access_time_problem(rng.pick(_MEMORY_TIMES), rng.between(2, 12), one_in)


def fault_rate_problem(memory: int, fault_ms: int, target: int) -> Exercise:
    fault = fault_ms * MILLISECOND
    rate = Times(memory, fault).largest_fault_rate(target)
    assert rate is not None
    spare = target - memory
    added = _written(fault - memory)
    return word_problem(
        f"{_describe_times(memory, fault_ms)} The effective access time, which is the mean time "
        f"of a reference, must not be more than {target} ns.",
        "On average, how many references in a million may fault? Give at least one decimal place.",
        rate * _MILLION,
        "Find how much may be added to the mean, and divide that by what one fault adds.",
        f"The mean may grow by {spare} ns, and a fault adds {added} ns. So the rate may be "
        f"{spare} ÷ {added}, which is {rate * _MILLION:.2f} in a million.",
        [
            Slip(
                "hits left out",
                target / fault * _MILLION,
                f"That gives all {target} ns to the faults. The hits need about {memory} of them.",
            ),
            Slip("wrong unit", spare / (fault_ms * MICROSECOND) * _MILLION, _WRONG_UNIT),
        ],
        steps=(
            f"With no faults the mean is {memory} ns, so faults may add {spare} ns to it.",
            f"A fault takes {added} ns longer than a hit. Divide, and multiply by a million.",
        ),
        within=0.051,
    )


def largest_fault_rate(rng: SeededRandom) -> Exercise:
    memory = rng.pick(_MEMORY_TIMES)
    target = memory + 10 * rng.between(2, 15)
    return fault_rate_problem(memory, rng.between(2, 12), target)


def fault_time_problem(clean: int, dirty: int, percent: int) -> Exercise:
    times = Times(1, clean * MILLISECOND, write=(dirty - clean) * MILLISECOND)

    def mean(percent: int) -> float:
        return _tidy(times.mean_fault_time(percent / 100) / MILLISECOND)

    return word_problem(
        f"A fault takes {clean} ms if the page that it replaces is clean. It takes {dirty} ms in "
        f"all if that page is dirty and must be written back, which is so at {percent}% of faults.",
        "How long does a fault take on average, in ms?",
        mean(percent),
        "Multiply each time by the share of the faults that take it, and add the two.",
        f"{100 - percent}% of {clean} ms plus {percent}% of {dirty} ms is {mean(percent)} ms.",
        [
            Slip("shares swapped", mean(100 - percent), f"That is for {percent}% clean pages."),
            Slip("not weighted", mean(50), "That is as if half of the pages were dirty."),
            Slip(
                "read counted twice",
                _tidy(clean + percent / 100 * dirty),
                f"That adds the read to the {dirty} ms, which include it already.",
            ),
        ],
        steps=(f"The dirty pages add {percent}% of {dirty} ms. Now add the clean pages' part.",),
        within=0.01,
        answer_type=MILLISECONDS,
    )


def mean_fault_time(rng: SeededRandom) -> Exercise:
    clean = rng.between(4, 12)
    percent = rng.pick((10, 20, 30, 40, 60, 70, 80))
    return fault_time_problem(clean, 2 * clean + rng.between(0, 5), percent)


def tlb_time(rng: SeededRandom) -> Exercise:
    memory = rng.pick(_MEMORY_TIMES)
    search = rng.pick((2, 5, 10, 15, 20))
    percent = rng.pick((60, 70, 75, 80, 85, 90, 95, 98))
    times = Times(memory, fault=memory, tlb=search)
    answer = _tidy(times.without_faults(percent / 100))
    hit, miss = (_tidy(times.without_faults(share)) for share in (1, 0))
    return word_problem(
        f"An access to memory takes {memory} ns. Every reference first searches the TLB, which "
        f"takes {search} ns and finds the page {percent}% of the time. If it does not, one more "
        "access to memory reads the page table. No reference faults.",
        "What is the effective access time, the mean time of a reference, in ns?",
        answer,
        "Find the time of a TLB hit and the time of a TLB miss, and weigh each by its share.",
        f"A hit takes {hit} ns and a miss takes {miss} ns. {percent}% of {hit} plus "
        f"{100 - percent}% of {miss} is {answer} ns.",
        [
            Slip("search left out", _tidy(answer - search), "That leaves out the TLB's search."),
            Slip(
                "data left out",
                _tidy(answer - memory),
                "That only finds the frame. Reaching the data takes one more access to memory.",
            ),
            Slip(
                "shares swapped",
                _tidy(times.without_faults(1 - percent / 100)),
                f"That is for {percent}% misses.",
            ),
        ],
        steps=(
            f"A TLB hit takes {search} + {memory} = {hit} ns. What does a miss take?",
            f"A miss reads the page table too, so it takes {miss} ns. Weigh each by its share.",
        ),
        within=0.051,
        answer_type=NANOSECONDS,
    )


def tlb_hits(rng: SeededRandom) -> Exercise:
    entries = rng.between(2, 4)
    string = spaced(rng.string(12, entries + 2))
    sample = SampleString(string, policy=PoliciesScene("steps", "lru", "lru", entries))
    misses = sample.value("faults")
    hits = 12 - misses
    under_fifo = 12 - sample.value("faults(policy=fifo)")
    require(hits > 1, len({hits, misses, under_fifo}) == 3)
    return sample.exercise(
        f"Its TLB has {entries} entries and starts empty. Each entry holds one page, as a frame "
        "does, and the least recently used entry is replaced.",
        str(hits),
        "How many of the references hit in the TLB?",
        clues=(f"Work it as LRU with {entries} frames, and count the references that hit.",),
        explanation=f"It misses at times {fault_times(sample)}. The other {hits} are hits.",
        slips=(
            Slip("misses instead of hits", misses, "That is the number of misses."),
            Slip("FIFO's count", under_fifo, "That is FIFO's count. A hit renews an entry."),
        ),
    )


def tlb_reach(rng: SeededRandom) -> Exercise:
    entries = 2 ** rng.between(4, 10)
    size = rng.pick((2, 4, 8, 16, 64))
    return word_problem(
        f"A TLB has {entries} entries, and a page holds {size} KiB. The TLB's reach is the amount "
        "of memory that a program can use without a TLB miss.",
        "What is the reach, in KiB?",
        entries * size,
        "Each entry covers one whole page.",
        f"{entries} entries cover {entries} pages of {size} KiB, which is {entries * size} KiB.",
        [
            Slip("pages for memory", entries, "That is how many pages it covers."),
            Slip("wrong unit", entries * size * _KIB, "That is the reach in bytes."),
        ],
        answer_type=KIBIBYTES,
    )


def translated(in_hex: bool, rng: SeededRandom) -> Exercise:
    size = rng.pick((256, 4096) if in_hex else (100, 500, 512, 1000, 1024, 2048))
    frames = rng.shuffled(range(1, 16))[:5]
    page = rng.between(1, 4)
    frame = frames[page]
    offset = rng.between(17, size - 1)
    require(frame != page)
    written = hex if in_hex else str
    address = written(page * size + offset)
    start = frame * size
    split = f"{address} is in page {page}, at offset {written(offset)}"
    return word_problem(
        f"Pages hold {size} bytes. The page table puts pages 0, 1, 2, 3 and 4 in frames "
        f"{join_words(list(map(written, frames)))}, in that order. Frames are numbered from 0. "
        f"A program uses the virtual address {address}.",
        f"What is the physical address{', in hexadecimal' if in_hex else ''}?",
        start + offset,
        "Split the address into a page and an offset. Change the page to its frame, and keep the "
        "offset.",
        f"{split}. That page is in frame {written(frame)}, which starts at {written(start)}. "
        f"Adding the offset gives {written(start + offset)}.",
        [
            Slip("not translated", page * size + offset, "That is the virtual address again."),
            Slip("offset left out", start, "That is where the frame starts. Add the offset."),
            Slip(
                "frame not multiplied",
                frame + offset,
                "That adds the offset to the frame's number. Add it to the frame's first address.",
            ),
            Slip(
                "counting from 1",
                frames[page - 1] * size + offset,
                f"That uses the frame of page {page - 1}. The page table starts at page 0.",
            ),
        ],
        steps=(
            f"{split}. Look that page up.",
            f"Its frame starts at {written(frame)} × {written(size)} = {written(start)}.",
        ),
        answer_type=HEXADECIMAL if in_hex else None,
    )


def page_number_bits(rng: SeededRandom) -> Exercise:
    bits = rng.pick((16, 20, 24, 32, 36, 40, 48))
    offset_bits = rng.between(10, 14)
    size = 2**offset_bits // _KIB
    answer = bits - offset_bits
    return word_problem(
        f"A virtual address has {bits} bits, and names one byte. A page holds {size} KiB, where "
        f"1 KiB is {_KIB} bytes.",
        "How many bits of the address are the page number?",
        answer,
        "The offset needs enough bits to name every byte of a page. The rest name the page.",
        f"A page has 2^{offset_bits} bytes, so the offset takes {offset_bits} bits. That leaves "
        f"{answer} bits, and so the page table has 2^{answer} entries.",
        [
            Slip("page and offset swapped", offset_bits, "That is the length of the offset."),
            Slip("wrong unit", answer + 10, f"That takes {size} KiB as {size} bytes."),
        ],
        steps=(f"A page has {size * _KIB} bytes. Which power of 2 is that?",),
    )
