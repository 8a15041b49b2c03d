/* What firmware leaves behind. */
#include "arch/apic.h"
#include "check.h"
#include "object/interrupt.h"

static bool arrives(struct gate *gate)
{
    (void)gate;
    note("a");
    return false;
}

/* Were it left in service, it would hold back the second. */
TEST(an_interrupt_that_nobody_expects_is_dropped)
{
    static struct gate gate = {.name = "expected", .prologue = arrives};
    apic_send(cpus[0].apic_id, VECTOR_SPURIOUS - 1);
    linger();
    raise_interrupt(0, &gate);
    linger();
    CHECK(noted("a"));
}

TEST(two_lines_never_share_an_input)
{
    struct object *interrupt;
    guard_enter();
    CHECK(interrupt_create(2, &interrupt) == IL_INVALID);
    CHECK(interrupt_create(0, &interrupt) == IL_OK);
    object_close(interrupt);
    guard_leave();
}
