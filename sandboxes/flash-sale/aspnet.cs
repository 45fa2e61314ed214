using Microsoft.Extensions.Caching.Distributed;
using StackExchange.Redis;

namespace Loadbearing.FlashSale;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/checkout",
            async (Attempt attempt, IDistributedCache cache, ITill till) =>
        {
            var claim = $"checkout:{attempt.Account}:{attempt.Key}";
            // Two round trips, with room for a twin between them.
            if (await cache.GetStringAsync(claim) is not null)
                return await till.ReplayOrConflictAsync(attempt);
            await cache.SetStringAsync(claim, "taken");

            return await till.ChargeAndSaveAsync(attempt);
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapPost("/checkout",
            async (Attempt attempt, IConnectionMultiplexer redis, ITill till) =>
        {
            var claim = $"checkout:{attempt.Account}:{attempt.Key}";
            var isFirst = await redis.GetDatabase().StringSetAsync(
                claim, "taken", TimeSpan.FromDays(1), When.NotExists);
            if (!isFirst) return await till.ReplayOrConflictAsync(attempt);

            try
            {
                return await till.ChargeAndSaveAsync(attempt);
            }
            catch (NothingChargedException)
            {
                await redis.GetDatabase().KeyDeleteAsync(claim);
                throw;
            }
        });
        #endregion
    }
}

// Who is paying, from the signed-in user, and the request's Idempotency-Key.
public record Attempt(string Account, Guid Key)
{
    public static ValueTask<Attempt?> BindAsync(HttpContext http) =>
        ValueTask.FromResult(
            http.User.Identity?.Name is { } account
            && Guid.TryParse(http.Request.Headers["Idempotency-Key"], out var key)
                ? new Attempt(account, key)
                : null);
}

public interface ITill
{
    Task<IResult> ChargeAndSaveAsync(Attempt attempt);
    Task<IResult> ReplayOrConflictAsync(Attempt attempt);
}

public class NothingChargedException(string message) : Exception(message);
