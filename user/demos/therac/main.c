/* Two races of the Therac-25, which gave patients overdoses. */
#include "machine.h"

enum { EDITS = 4, PASSES = 300 };

static struct control control;
static atomic_bool turntable_moving;
static atomic_int passes, treatments;
static il_handle pass_made, pressed;

void half_edited(void)
{
    narrate("is halfway through an edit");
    let_others_step();
}

void fire(bool strong_beam, bool target_in)
{
    narrate("fires a %s beam, with the target %s", strong_beam ? "strong" : "weak",
            target_in ? "in" : "out");
    require(!strong_beam || target_in, "overdose: the X-ray beam fired without its target");
    require(!peek(&turntable_moving),
            "overdose: the beam fired with the turntable moving, after "
            "%d checks had said so",
            peek(&passes));
    tally(&treatments, 1);
}

static void editor(int unused)
{
    (void)unused;
    for (int edit = 0; edit < EDITS; edit++)
        control.edit(edit % 2 == 0);
}

static void treatment(int unused)
{
    (void)unused;
    for (int press = 0; press < EDITS; press++) {
        let_others_step();
        control.press_fire();
    }
}

/* In an ordinary run the impatient operator presses once after every pass. Under `explore` there is
 * a single press, and the moment is for the search to find. */
static void housekeeper(int unused)
{
    (void)unused;
    while (peek(&passes) < PASSES) {
        tally(&passes, 1);
        control.check_turntable(false);
        if (!il_exploring()) {
            il_semaphore_up(pass_made);
            il_semaphore_down(pressed);
        }
    }
}

static void impatient_operator(int unused)
{
    (void)unused;
    if (il_exploring())
        control.press_fire();
    for (int pass = 1; pass < PASSES && !il_exploring(); pass++) {
        il_semaphore_down(pass_made);
        control.press_fire();
        il_semaphore_up(pressed);
    }
}

void run_machine(struct control software)
{
    control = software;
    narrate("The operator edits the mode during treatment.");
    start_worker("operator", editor, UNNUMBERED);
    start_worker("treatment", treatment, UNNUMBERED);
    join_workers();

    narrate("The operator keeps pressing Fire while the turntable moves.");
    pass_made = must(il_semaphore_create("pass_made", 0));
    pressed = must(il_semaphore_create("pressed", 0));
    poke(&turntable_moving, true);
    poke(&passes, 1);
    control.check_turntable(false);
    start_worker("housekeeper", housekeeper, UNNUMBERED);
    start_worker("operator", impatient_operator, UNNUMBERED);
    join_workers();

    poke(&turntable_moving, false);
    control.check_turntable(true);
    narrate("The turntable has arrived.");
    control.press_fire();
    require(peek(&treatments) == EDITS + 1, "the machine refused a safe treatment");
    held("%d safe treatments, and none during %d checks of a moving turntable", peek(&treatments),
         peek(&passes));
}

static const struct variant variants[] = {
    {"locked", locked, RIGHT, "settings change as a whole; a flag is set, not counted", 0},
    {"racy", racy, WRONG, "the dose is set from half-edited input", 0},
    {"overflow", overflow, WRONG, "an 8-bit flag wraps round to \"safe\"", 0},
    {0},
};

int main(int argc, char **argv)
{
    static const struct demo demo = {
        .shows = "Faults that need exact timing pass every test, and then meet a fast typist.",
        .variants = variants,
    };
    return demo_main(&demo, argc, argv);
}
