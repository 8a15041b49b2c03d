/* The name server: processes that share no ancestor's handles meet here. */
#pragma once

#include <interlock.h>

/* Answers one request, if there is one. */
void names_serve(il_handle mailbox);
