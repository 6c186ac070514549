#include "lib/ef/secrets.h"

bool instruction_presents_key(uint8_t ins)
{
    return ins == INS_VERIFY_PIN || ins == INS_CHANGE_PIN || ins == INS_DISABLE_PIN ||
           ins == INS_ENABLE_PIN || ins == INS_UNBLOCK_PIN;
}

static bool accesses_keys(uint8_t ins, const struct ef_file *file)
{
    return file && file->secret && ins != INS_SELECT;
}

bool command_data_is_secret(uint8_t ins, const struct ef_file *file)
{
    return instruction_presents_key(ins) || accesses_keys(ins, file);
}

bool reply_data_is_secret(uint8_t ins, const struct ef_file *file)
{
    return ins == INS_AUTHENTICATE || ins == INS_AUTHENTICATE_ODD || accesses_keys(ins, file);
}
