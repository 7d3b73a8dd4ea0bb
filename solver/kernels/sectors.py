"""What a row's set of sectors means: LC12, exactly, and objective 3(b)."""

from solver.kernels.compiling import inlined, kernel
from solver.kernels.layout import REMEMBERED, Board, SectorSet
from solver.kernels.vectors import count_bits, lowest_bit

MOST_IN_A_MASK = 62


@inlined
def judge_sectors(board: Board, count: int, key: int) -> SectorSet:
    """Judge the first `count` sectors of board.worked. Sets recur, so answers are remembered."""
    found = board.sector_sets[key & (REMEMBERED - 1)]
    if found.key != key:
        found.key = key
        found.excess = _excess(board, count)
        found.elementary = _elementary(board, count) if board.currency_merit else 0
    return found


@kernel
def _excess(board: Board, count: int) -> int:
    """0 if the allowed number of volumes can touch every sector, else about how many more."""
    if count > MOST_IN_A_MASK:
        return count
    volumes = board.volumes
    for i in range(count):
        for k in range(volumes.first[board.worked[i]], volumes.first[board.worked[i] + 1]):
            volumes.marks[volumes.items[k]] |= 1 << i
    everything = (1 << count) - 1
    excess = max(0, _greedy_volumes(board, everything) - board.max_sectors)
    if excess and _volumes_suffice(board, everything):
        excess = 0
    for i in range(count):
        for k in range(volumes.first[board.worked[i]], volumes.first[board.worked[i] + 1]):
            volumes.marks[volumes.items[k]] = 0
    return excess


@kernel
def _greedy_volumes(board: Board, left: int) -> int:
    volumes, needed = board.volumes, 0
    while left:
        sector, best = board.worked[lowest_bit(left)], left
        for k in range(volumes.first[sector], volumes.first[sector + 1]):
            after = left & ~volumes.marks[volumes.items[k]]
            if count_bits(after) < count_bits(best):
                best = after
        left = best
        needed += 1
    return needed


@kernel
def _volumes_suffice(board: Board, everything: int) -> bool:
    """Depth first: some chosen volume must lie in the first sector that is still untouched."""
    volumes, left, tried = board.volumes, board.stack[0], board.stack[1]
    depth, left[0], tried[0] = 0, everything, 0
    while depth >= 0:
        if left[depth] == 0:
            return True
        sector = board.worked[lowest_bit(left[depth])]
        k = volumes.first[sector] + tried[depth]
        if depth == board.max_sectors or k == volumes.first[sector + 1]:
            depth -= 1
            continue
        tried[depth] += 1
        left[depth + 1] = left[depth] & ~volumes.marks[volumes.items[k]]
        depth += 1
        tried[depth] = 0
    return False


@kernel
def _elementary(board: Board, count: int) -> int:
    parts, found = board.elementary, 0
    for i in range(count):
        for k in range(parts.first[board.worked[i]], parts.first[board.worked[i] + 1]):
            found += parts.marks[parts.items[k]] != board.stamp
            parts.marks[parts.items[k]] = board.stamp
    return found
