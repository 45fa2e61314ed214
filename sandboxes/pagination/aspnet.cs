using System.ComponentModel.DataAnnotations;
using Microsoft.EntityFrameworkCore;

namespace Loadbearing.Pagination;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/orders", async (ShopDb db, CancellationToken ct) =>
        {
            var items = await db.Orders
                .Where(o => o.Status != "cancelled")
                .OrderByDescending(o => o.Id)
                .Select(o => new OrderRow(o.Id, o.CustomerId, o.Status, o.PlacedOn))
                .ToListAsync(ct);
            return new OrderList(items, items.Count);
        });
        #endregion
    }

    public static void AddServices(WebApplicationBuilder builder)
    {
        #region good
        // Without this, minimal APIs ignore the [Range] attributes.
        builder.Services.AddValidation();
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/orders", ListOrders);

        static async Task<OrderList> ListOrders(
            ShopDb db,
            CancellationToken ct,
            [Range(1, 1_000_000)] int page = 1,
            [Range(1, 100)] int size = 25)
        {
            var matches = db.Orders.Where(o => o.Status != "cancelled");
            var items = await matches
                .OrderByDescending(o => o.Id)
                .Skip((page - 1) * size)
                .Take(size)
                .Select(o => new OrderRow(o.Id, o.CustomerId, o.Status, o.PlacedOn))
                .ToListAsync(ct);
            return new OrderList(items, await matches.CountAsync(ct));
        }
        #endregion
    }
}

public record OrderRow(int Id, int CustomerId, string Status, DateOnly PlacedOn);

public record OrderList(List<OrderRow> Items, int Total);
