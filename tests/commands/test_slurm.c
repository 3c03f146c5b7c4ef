/* --slurm, against a real Slurm that runs on loopback from the test's folder. */
#include "tests/harness.h"
#include <netinet/in.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static unsigned free_port(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof address;
    const int probe = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert(bind(probe, (struct sockaddr *)&address, length) == 0 &&
              getsockname(probe, (struct sockaddr *)&address, &length) == 0);
    close(probe);
    return ntohs(address.sin_port);
}

static void end_with_the_test(G_GNUC_UNUSED void *unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GPid start(const char *const *argv)
{
    GPid pid;
    ck_assert(g_spawn_async(NULL, (char **)argv, NULL,
                            G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL |
                                G_SPAWN_STDERR_TO_DEV_NULL,
                            end_with_the_test, NULL, &pid, NULL));
    return pid;
}
#define START(...) start((const char *const[]){__VA_ARGS__, NULL})

/* Waits until the command's output is exactly `expected`. */
static void wait_for(const char *program, const char *format, const char *expected)
{
    for (int tries = 0; tries < 300; tries++, g_usleep(200000)) {
        g_autoptr(child) query = child_new(program, "--noheader", format, NULL);
        if (child_run(query, NULL) && child_succeeded(query) && g_str_equal(query->out->str, expected))
            return;
    }
    ck_abort_msg("%s never said '%s'", program, expected);
}

static void start_cluster(void)
{
    const char *here = g_get_current_dir(), *user = g_get_user_name();
    char *host = g_strdup(g_get_host_name());
    *strchrnul(host, '.') = '\0';
    g_setenv("SLURM_CONF",
             g_build_filename(
                 here,
                 save("slurm.conf",
                      g_strdup_printf(
                          "ClusterName=test\nSlurmctldHost=%1$s(127.0.0.1)\nSlurmUser=%2$s\nSlurmdUser=%2$s\n"
                          "SlurmctldPort=%3$u\nSlurmdPort=%4$u\nAuthInfo=socket=%5$s/munge.socket\n"
                          "CommunicationParameters=NoInAddrAny,NoCtldInAddrAny\nProctrackType=proctrack/"
                          "linuxproc\nTaskPlugin=task/affinity\nSelectType=select/"
                          "cons_tres\nSelectTypeParameters=CR_CPU\nTaskProlog=%5$s/prolog\n"
                          "StateSaveLocation=%5$s/state\nSlurmdSpoolDir=%5$s/spool\nSlurmctldPidFile=%5$s/"
                          "ctld.pid\nSlurmdPidFile=%5$s/d.pid\n"
                          "MpiDefault=none\nReturnToService=2\nSlurmdParameters=config_overrides\n"
                          "NodeName=node NodeHostname=%1$s NodeAddr=127.0.0.1 CPUs=2\n"
                          "PartitionName=intel Nodes=node Default=YES\nPartitionName=amd Nodes=node\n",
                          host, user, free_port(), free_port(), here)),
                 NULL),
             TRUE);
    RUN(0, "chmod", "+x",
        save("prolog", "#!/bin/sh\necho 'print Welcome to {the} cluster'\necho \"$SLURM_CPUS_ON_NODE\" "
                       ">>\"$0.cpus\"\n"));
    save("munge.key", g_strconcat(g_uuid_string_random(), g_uuid_string_random(), NULL));
    g_mkdir_with_parents("state", 0700);
    g_mkdir_with_parents("spool", 0700);
    START("munged", "--foreground", "--force", g_strconcat("--socket=", here, "/munge.socket", NULL),
          g_strconcat("--key-file=", here, "/munge.key", NULL),
          g_strconcat("--pid-file=", here, "/munge.pid", NULL),
          g_strconcat("--seed-file=", here, "/munge.seed", NULL));
    for (int tries = 0; tries < 100 && !g_file_test("munge.socket", G_FILE_TEST_EXISTS); tries++)
        g_usleep(100000);
    START("slurmctld", "-D");
    START("slurmd", "-D", "-N", "node");
    wait_for("sinfo", "--format=%t", "idle\n");
}

static bool has_slurm(void)
{
    g_setenv("PATH", g_strconcat(g_getenv("PATH"), ":/usr/sbin", NULL), TRUE);
    return g_find_program_in_path("srun") && g_find_program_in_path("munged") &&
           g_find_program_in_path("slurmctld") && g_find_program_in_path("slurmd");
}

SLOW_TEST(partitions_give_one_report_and_an_interrupt_cancels)
{
    NEEDS(has_slurm(), "Slurm and munge");
    start_cluster();

    const char *text = PISA(2, "project", save_kernel(NULL, "d->out[0][0] = 1;", ""), "--time", "0.01",
                            "--slurm", "intel,nowhere,amd", "-o", "out")
                           ->out->str;
    const json_t *record = json_load_file("out/result.json", 0, NULL);
    ck_assert(field_is(result_at(record, 0), "partition", "intel") && field(result_at(record, 0), "speedup"));
    ck_assert(field_is(result_at(record, 1), "partition", "amd") && field(result_at(record, 1), "speedup"));
    ASSERT_HAS(text, "nowhere: the job");
    ASSERT_HAS(load("prolog.cpus"), "2\n");
    ASSERT_HAS(load("out/report.html"), "<th>intel</th><th>amd</th>");

    const GPid pisa = START(in_build("pisa"), "project", "k.c", "--time", "500", "--slurm", "intel,amd");
    wait_for("squeue", "--format=%j", "pisa\npisa\n");
    kill(pisa, SIGINT);
    waitpid(pisa, NULL, 0);
    wait_for("squeue", "--format=%j", "");
}

SLOW_TEST(a_study_runs_a_job_for_each_workload)
{
    NEEDS(has_slurm(), "Slurm and munge");
    start_cluster();
    save_kernel("pisa/high.h", "d->out[0][0] = mulhi(d->in[0][0], d->n);", "");
    save("high.yaml", load(in_tree("tests/cases/high.yaml")));
    const json_t *record = RECORD(
        0, "study",
        save("study.yaml", "workloads:\n  - {name: --a, file: k.c}\n  - {name: b, file: k.c, size: 64}\n"),
        "--slurm", "amd");
    ck_assert_str_eq(field_text(result_at(record, 0), "workload"), "--a");
    ck_assert_double_eq(field_number(result_at(record, 1), "size"), 64);
    ck_assert_str_eq(field_text(record, "host.slurm.partition"), "amd");
    ck_assert(field(json_array_get(field(record, "summary.geomean"), 0), "band"));
}

TEST(a_job_gets_every_value_the_account_and_all_the_memory)
{
    RUN(0, "chmod", "+x", save("srun", "#!/bin/sh\nprintf '<%s>' \"$@\" >\"$0.words\"\nexit 1\n"));
    g_setenv("PATH", g_strconcat(g_get_current_dir(), ":", g_getenv("PATH"), NULL), TRUE);
    g_setenv("SLURM_JOB_ID", "7", TRUE);
    g_setenv("SLURM_JOB_ACCOUNT", "crypto", TRUE);
    PISA(3, "project", "app.c", "--args", "--output=x 100", "--slurm", "amd", "-o", "out", "--", "-O3");
    const char *words = load("srun.words");
    ASSERT_HAS(words, "<--args=--output=x 100><app.c><--><-O3>");
    ASSERT_HAS(words, "<--account=crypto><srun>");
    ck_assert(strstr(words, "<--mem=0>") < strstr(words, "<srun>"));
    ASSERT_LACKS(words, "<--output=out>");
}

/* A real allocation would hold the only node, so its variables stand in for it. */
SLOW_TEST(inside_an_allocation_each_job_still_runs_where_it_was_asked)
{
    NEEDS(has_slurm(), "Slurm and munge");
    start_cluster();
    const char *inside = RUN(0, "salloc", "--partition=intel", "--ntasks=2", "env")->out->str;
    EACH (char, line, text_lines(inside))
        if (g_str_has_prefix(line, "SLURM_"))
            g_setenv(g_strndup(line, strcspn(line, "=")), strchr(line, '=') + 1, TRUE);
    const json_t *record =
        RECORD(2, "project", save_kernel(NULL, "d->out[0][0] = 1;", ""), "--slurm", "amd,nowhere");
    const json_t *run = json_array_get(field(record, "runs"), 0);
    ck_assert_uint_eq(json_array_size(field(record, "runs")), 1);
    ck_assert_str_eq(field_text(run, "host.slurm.partition"), "amd");
    ck_assert_str_eq(field_text(run, "host.slurm.node"), "node");
    ck_assert_str_ne(field_text(run, "host.slurm.job"), g_getenv("SLURM_JOB_ID"));
}

TEST(a_node_without_pisa_is_the_hosts_fault)
{
    RUN(0, "chmod", "+x",
        save("srun", "#!/bin/sh\necho 'slurmstepd: error: execve(): /opt/pisa: No such file or directory' "
                     ">&2\nexit 2\n"));
    g_setenv("PATH", g_strconcat(g_get_current_dir(), ":", g_getenv("PATH"), NULL), TRUE);
    ASSERT_HAS(PISA(3, "doctor", "--slurm", "intel")->out->str, "same paths");
}
