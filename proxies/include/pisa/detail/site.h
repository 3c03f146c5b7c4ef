/* The format of a site record. A site is one use of a proposed instruction in compiled code.
 *
 * Each site leaves a record in a section of its own: the addresses of its start and end, eight bytes each,
 * then a string such as
 *
 *     pisa1@INTRINSIC@LISTING@ i512:%zmm1 i8:%k1 o512:%zmm2
 *
 * with the proposed instruction as a listing shows it, and each operand's role, width and place. The roles
 * are i and o for an input and an output, and r and w for a pointer to memory that is read, or read and
 * written. In the build of padded stand-ins the temps follow, each as t with its index among the operands. */
#ifndef PISA_DETAIL_SITE_H
#define PISA_DETAIL_SITE_H

#define PISA_SITE_SECTION ".pisa_sites"
#define PISA_SITE_MAGIC "pisa1"

/* The assembly before and after a site. "?" keeps the record with its function's COMDAT group. */
#define PISA_SITE_BEGIN(text)                                                                                \
    ".pushsection " PISA_SITE_SECTION ",\"?\",@progbits\n\t.quad 7701f, 7702f\n\t.asciz \"" text "\"\n\t"    \
    ".popsection\n7701:\n\t"
#define PISA_SITE_END "\n7702:"

#endif
