/* The course of a search: which strategy has which schedule, and on which machine.
 *
 * After a warm-up, which every machine goes through alike, schedules come in stretches of equal
 * length. The systematic ones build on each other, and so do those that wander. Each stretch of
 * samples starts from what the warm-up has learnt. So no stretch depends on which machine runs
 * what else, and the host can put their results back in order. */
#pragma once

#include <interlock.h>
#include <stdbool.h>

struct search_options {
    uint32_t schedules; /* the most to try; 0 sets a time limit instead */
    uint32_t seed;
    enum { NO_SURVEY, REDUCED_SURVEY, UNREDUCED_SURVEY, OUTPUTS } survey;
    uint32_t takes_liberties, compares_contents;
    uint32_t machine, machines;
    uint32_t steps_shown; /* of a failure: the last so many */
};

/* In the explorer and in a subject that is to have many runs; then in the explorer alone. */
void course_attach(void);
void course_begin(struct search_options options);

/* Sets up the next run, or gives false if the search is over; and takes note of its outcome. */
bool course_prepare(void);
void course_digest(void);
bool course_is_over(void);

/* Both, in a subject. False if the explorer has to see the last run, or there is no other. */
bool course_goes_on(void);

/* After a failure that needs a liberty: for a while, only schedules that take none. */
void course_without_liberties(void);

/* The figures of the present stretch, under this word. */
void course_tell(const char *word);
