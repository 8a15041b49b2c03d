/* The shell as system and popen know it: `sh -c LINE`, an ordinary process of the caller's job. */
#pragma once

/* Gives the status of the last pipeline. */
int script_main(int argc, char **argv);
