using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Hybrid;

namespace Loadbearing.CacheInvalidation;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/products/{id:int}", GetCachedProduct);

        app.MapPut("/products/{id:int}/price",
            async (int id, NewPrice body, ShopDb db) =>
        {
            await db.Products
                .Where(p => p.Id == id)
                .ExecuteUpdateAsync(s => s.SetProperty(p => p.Price, body.Price));
            return Results.NoContent();
        });
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/products/{id:int}", GetCachedProduct);

        app.MapPut("/products/{id:int}/price",
            async (int id, NewPrice body, ShopDb db, HybridCache cache) =>
        {
            await db.Products
                .Where(p => p.Id == id)
                .ExecuteUpdateAsync(s => s.SetProperty(p => p.Price, body.Price));
            // No request token: this must run even if the caller has gone.
            await cache.RemoveAsync($"product:{id}", CancellationToken.None);
            return Results.NoContent();
        });
        #endregion
    }

    private static async Task<IResult> GetCachedProduct(
        int id, HybridCache cache, IServiceScopeFactory scopes, CancellationToken ct)
    {
        var product = await cache.GetOrCreateAsync(
            $"product:{id}",
            async shared =>
            {
                await using var scope = scopes.CreateAsyncScope();
                return await scope.ServiceProvider.GetRequiredService<ShopDb>().Products
                    .Where(p => p.Id == id)
                    .Select(p => new ProductView(p.Id, p.Name, p.Price))
                    .SingleOrDefaultAsync(shared);
            },
            new() { Expiration = TimeSpan.FromMinutes(1) },
            cancellationToken: ct);
        return product is null ? Results.NotFound() : Results.Ok(product);
    }
}

public sealed record NewPrice(int Price);

public sealed record ProductView(int Id, string Name, int Price);
