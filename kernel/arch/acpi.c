#include "arch/acpi.h"

#include "arch/boot_info.h"
#include "lib/bytes.h"

enum { HEADER_SIZE = 36, ROOT_SIZE = 20, LONG_ROOT_SIZE = 36 };
enum { FADT_TIMER = 76, FADT_WIDE_TIMER = 208, IN_PORT_SPACE = 1 };
enum { MADT_CPU, MADT_IO_APIC, MADT_OVERRIDE, MADT_LOCAL_APIC = 5 };

struct acpi_info acpi;

/* ACPI's fields are little-endian and need not be aligned. */
static uint64_t field(const uint8_t *bytes, size_t offset, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, bytes + offset, size);
    return value;
}

static const uint8_t *checksummed(physical_t address, size_t size)
{
    const uint8_t *bytes = firmware_memory(address, size);
    uint8_t sum = 0;
    for (size_t i = 0; bytes && i < size; i++)
        sum += bytes[i];
    return sum == 0 ? bytes : NULL;
}

static const uint8_t *table_at(physical_t address, size_t *size)
{
    const uint8_t *header = firmware_memory(address, HEADER_SIZE);
    *size = header ? field(header, 4, 4) : 0;
    return *size >= HEADER_SIZE ? checksummed(address, *size) : NULL;
}

static physical_t search_root(physical_t start, size_t size)
{
    for (physical_t at = start; at < start + size; at += 16) {
        const void *signature = firmware_memory(at, 8);
        if (signature && memcmp(signature, "RSD PTR ", 8) == 0 && checksummed(at, ROOT_SIZE))
            return at;
    }
    return 0;
}

static physical_t find_root(void)
{
    const uint8_t *data_area_segment = firmware_memory(0x40e, 2);
    physical_t root =
        data_area_segment ? search_root(field(data_area_segment, 0, 2) << 4, 1024) : 0;
    return root ? root : search_root(0xe0000, 0x20000);
}

static void parse_madt_entry(const uint8_t *entry, size_t size)
{
    if (entry[0] == MADT_CPU && size >= 8 && entry[4] & 1) { /* enabled */
        if (acpi.cpu_count < IL_CPU_LIMIT)
            acpi.apic_ids[acpi.cpu_count] = entry[3];
        acpi.cpu_count++;
    } else if (entry[0] == MADT_IO_APIC && size >= 12 && field(entry, 8, 4) == 0) {
        acpi.io_apic = field(entry, 4, 4); /* the one whose inputs begin at 0 has the ISA lines */
    } else if (entry[0] == MADT_OVERRIDE && size >= 10 && entry[3] < ISA_LINES) {
        uint32_t input = field(entry, 4, 4); /* as a rule, line 0 goes to input 2 */
        if (input < ISA_LINES && acpi.isa[input].input == input)
            acpi.isa[input].input = NO_INPUT;
        acpi.isa[entry[3]].input = input;
        acpi.isa[entry[3]].active_low = (entry[8] & 3) == 3;
        acpi.isa[entry[3]].level_triggered = (entry[8] >> 2 & 3) == 3;
    } else if (entry[0] == MADT_LOCAL_APIC && size >= 12) {
        acpi.local_apic = field(entry, 4, 8);
    }
}

/* ACPI 2's field has the last word, if it is filled in. */
static void parse_fadt(const uint8_t *table, size_t size)
{
    if (size >= FADT_WIDE_TIMER + 12 && table[FADT_WIDE_TIMER] == IN_PORT_SPACE)
        acpi.timer_port = field(table, FADT_WIDE_TIMER + 4, 8);
    if (size >= FADT_TIMER + 4 && !acpi.timer_port)
        acpi.timer_port = field(table, FADT_TIMER, 4);
}

static void parse_madt(const uint8_t *table, size_t size)
{
    acpi.local_apic = field(table, HEADER_SIZE, 4);
    for (size_t at = HEADER_SIZE + 8; at + 2 <= size; at += table[at + 1]) {
        if (table[at + 1] < 2 || at + table[at + 1] > size)
            return;
        parse_madt_entry(table + at, table[at + 1]);
    }
}

const char *acpi_parse(physical_t root)
{
    for (unsigned line = 0; line < ISA_LINES; line++)
        acpi.isa[line].input = line;
    root = root ? root : find_root();
    const uint8_t *pointer = root ? checksummed(root, ROOT_SIZE) : NULL;
    if (!pointer)
        return "the firmware has no ACPI tables";

    /* ACPI 2 lists the tables by 8-byte addresses, ACPI 1 by 4-byte ones. */
    bool wide = pointer[15] >= 2 && checksummed(root, LONG_ROOT_SIZE) && field(pointer, 24, 8);
    size_t step = wide ? 8 : 4, list_size, size;
    const uint8_t *list = table_at(field(pointer, wide ? 24 : 16, step), &list_size);
    for (size_t at = HEADER_SIZE; list && at + step <= list_size; at += step) {
        const uint8_t *table = table_at(field(list, at, step), &size);
        if (table && memcmp(table, "FACP", 4) == 0)
            parse_fadt(table, size);
        if (table && memcmp(table, "APIC", 4) == 0 && size >= HEADER_SIZE + 8)
            parse_madt(table, size);
    }
    if (acpi.cpu_count == 0 || !acpi.local_apic || !acpi.io_apic)
        return "the ACPI tables name no CPU or no interrupt controller";
    return acpi.timer_port ? NULL : "the ACPI tables name no timer";
}
