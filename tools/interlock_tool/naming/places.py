"""In a checked job, an address of a process's own memory carries its tag: see user/check/model/places.h."""

TAG_SHIFT, SHARED_TAG = 48, 0xffff


def tag_of(place: int) -> int:
    """0 for shared memory, and without a job."""
    return place >> TAG_SHIFT if 0 < place >> TAG_SHIFT < SHARED_TAG else 0


def untagged(place: int) -> int:
    return place - (tag_of(place) << TAG_SHIFT)
