#include "lib/base/constants.h"

#include <link.h>

/* `found` comes in as the place of one literal. */
static int find_segment(struct dl_phdr_info *object, size_t size, void *found)
{
    (void)size;
    struct bytes *constants = found;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        const uintptr_t offset = (uintptr_t)constants->data - (object->dlpi_addr + segment->p_vaddr);
        if (segment->p_type == PT_LOAD && !(segment->p_flags & PF_W) && offset < segment->p_memsz) {
            *constants = (struct bytes){constants->data - offset, segment->p_memsz};
            return 1;
        }
    }
    return 0;
}

struct bytes program_constants(void)
{
    struct bytes constants = {(const uint8_t *)"a literal", 0};
    dl_iterate_phdr(find_segment, &constants);
    return constants;
}
