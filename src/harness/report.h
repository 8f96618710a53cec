/* Verdicts for people and for other programs. Names and messages stay text in every format. */
#pragma once

#include "harness/verdict.h"

typedef struct {
    const char *command; /* "test" or "diff" */
    const Verdicts *verdicts;
    const StringList *orphans;
} Report;

void report_write_json(const Report *report, Text *text);
void report_write_junit(const Report *report, Text *text);

/* One page that needs no other file. */
void report_write_html(const Report *report, Text *text);

/* A GitHub Actions workflow command, for a verdict that did not pass. */
void report_write_annotation(const Verdict *verdict, Text *text);

/* "fail (shader, texture)" */
void report_write_status(const Verdict *verdict, Text *text);

size_t report_count(const Verdicts *verdicts, Status status);
