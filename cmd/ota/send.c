/* stk ota send */
#include "cmd/common/card_session.h"
#include "cmd/common/interrupt.h"
#include "cmd/ota/ota.h"
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/link/reader/ota_delivery.h"
#include "lib/link/reader/simulated.h"

struct job {
    struct packet_user user; /* First, so that it leads back to the job. */
    struct opener opener;
    struct courier courier;
    size_t packet_count;
};

static void write_result(struct job *job, struct arena *arena, const struct value *command,
                         const struct delivery *delivery)
{
    struct cli *cli = job->user.sender.cli;
    const struct value *response =
        delivery->response
            ? delivery->response
            : MAP_OF(arena, TEXT("kind", "no_response"), VALUE("tar", value_get(command, "tar")),
                     VALUE("counter", value_get(command, "counter")));
    const bool first = !job->user.sender.written++;
    if (cli->json) {
        value_write_line(
            &cli->out,
            MAP_OF(arena, ALL_OF(response),
                   ONLY_IF(delivery->response, TEXT("via", delivery->by_submit ? "submit" : "report")),
                   TEXT("envelope_status", arena_printf(arena, "%04X", delivery->status)),
                   ONLY_IF(value_count(delivery->commands), VALUE("proactive", delivery->commands))));
        return;
    }
    writer_puts(&cli->out, first ? "" : "\n");
    packet_write(&cli->out, arena, command, 0);
    VALUE_EACH (words, delivery->commands) {
        writer_styled(&cli->out, STYLE_DIM, "turned down: ");
        writer_styled(&cli->out, STYLE_PLAIN, words->text);
        writer_char(&cli->out, '\n');
    }
    packet_write(&cli->out, arena, response, 0);
}

static const char *failure_of(struct arena *arena, const struct delivery *delivery, uint16_t spi)
{
    if (delivery->response)
        return packet_failure(arena, delivery->response);
    if (!status_is_success(delivery->status))
        return arena_printf(arena, "the card refused the envelope: %s (%04X)", status_words(delivery->status),
                            delivery->status);
    return spi_proof(spi) == PROOF_ALWAYS
               ? "no proof of receipt came; a card may keep silent about a wrong key, TAR or security level"
               : NULL;
}

static enum status send_packet(struct packet_user *user, struct arena *arena, const struct value *line)
{
    struct job *job = (struct job *)user;
    struct cli *cli = user->sender.cli;
    struct delivery delivery;
    struct error error;
    const struct value *command =
        opener_packet(&job->opener, arena, OTA_COMMAND, value_get(line, "packet")->bytes);
    const size_t number = ++job->packet_count;
    if (!value_get(command, "spi")) {
        cli_warn(cli, "packet %zu: %s", number, value_get_text(command, "error"));
        return STATUS_FAILED;
    }
    const uint16_t spi = (uint16_t)bytes_number(value_get(command, "spi")->bytes);
    if (!courier_deliver(&job->courier, arena, value_get(line, "envelopes"), spi, &delivery, &error))
        return cli_refuse(cli, "%s", error.message);
    write_result(job, arena, command, &delivery);
    const char *failure = failure_of(arena, &delivery, spi);
    if (failure)
        cli_warn(cli, "packet %zu: %s%s", number, failure,
                 user->stops_at_failure ? "; nothing more is sent to a physical card" : "");
    else if (!delivery.response && spi_proof(spi) != PROOF_ON_ERROR)
        cli_warn(cli, "packet %zu asks for no proof of receipt, so what the card made of it is not known",
                 number);
    return failure ? STATUS_FAILED : STATUS_OK;
}

enum status ota_send_command(struct cli *cli)
{
    struct job job = {.user.take = send_packet};
    struct bytes atr;
    if (!sender_start(&job.user.sender, cli))
        return STATUS_UNUSABLE;
    job.opener = (struct opener){&job.user.sender.keys, .assembly.arena = &cli->arena};
    job.courier = (struct courier){cli_open_reader(cli, &atr), &job.opener};
    struct reader *reader = job.courier.reader;
    if (!reader)
        return STATUS_UNUSABLE;
    job.user.stops_at_failure = reader->physical;
    /* Ctrl-C must not leave a card with a part of a packet, or with its proof unfetched. */
    if (reader->physical)
        interrupt_catch();
    const enum status status = ota_each_packet(&job.user);
    if (sim_card(reader) && card_revision(sim_card(reader)))
        warn_if_forgotten(cli, reader);
    reader->ops->close(reader);
    end_if_interrupted(cli);
    return status;
}
