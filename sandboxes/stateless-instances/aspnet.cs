using System.Collections.Concurrent;
using System.Collections.Immutable;
using StackExchange.Redis;

namespace Loadbearing.StatelessInstances;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        // Safe between threads, and invisible to every other instance.
        var carts = new ConcurrentDictionary<Guid, ImmutableHashSet<int>>();

        app.MapPut("/carts/{id}/items/{product}", (Guid id, int product) =>
        {
            carts.AddOrUpdate(id, _ => [product], (_, cart) => cart.Add(product));
            return Results.NoContent();
        });

        app.MapGet("/carts/{id}", (Guid id) => carts.GetValueOrDefault(id, []));
        #endregion
    }

    public static async Task MapGood(WebApplicationBuilder builder, string address)
    {
        #region good
        builder.Services.AddSingleton<IConnectionMultiplexer>(
            await ConnectionMultiplexer.ConnectAsync(address));
        var app = builder.Build();

        app.MapPut("/carts/{id}/items/{product}",
            async (Guid id, int product, IConnectionMultiplexer redis) =>
        {
            // One transaction, so that no cart is left without an expiry.
            var both = redis.GetDatabase().CreateTransaction();
            var added = both.SetAddAsync($"cart:{id}", product);
            var timed = both.KeyExpireAsync($"cart:{id}", TimeSpan.FromDays(1));
            await Task.WhenAll(both.ExecuteAsync(), added, timed);
            return Results.NoContent();
        });

        app.MapGet("/carts/{id}", async (Guid id, IConnectionMultiplexer redis) =>
        {
            var cart = await redis.GetDatabase().SetMembersAsync($"cart:{id}");
            return cart.Select(product => (int)product);
        });
        #endregion
    }
}
