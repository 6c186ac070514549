#include "lib/seq/plan/toolkit.h"

const char *toolkit_object_key(const struct value *object)
{
    const char *role = value_get_text(object, "role"), *name = value_get_text(object, "name");
    return role ? role : name ? name : "unknown";
}

const char *toolkit_event(const struct value *envelope)
{
    return value_text(value_path(cat_object(envelope, "event_list"), "events.0"));
}

const struct value *toolkit_result(const struct value *response)
{
    return value_get(cat_object(response, "result"), "general");
}
